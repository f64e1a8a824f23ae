"""Times saddle run against other solvers on generated samples. Run it as .ci/compare.

saddle is given no optimum and stops on its own certificate. Its seconds are
the whole process's, with reading the input and writing the solution. A peer's
are those of its one call, on data in memory. An iterative peer is given the
number of iterations that just reaches the tolerance, found beforehand; one
that never does is timed at the limit. The two take turns, and the table has
the median of each.

Both solutions are scored here, by NumPy. The exit status is 1 if they disagree.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional

import cv2
import numpy as np
import ot
import skimage
import sklearn
from skimage.restoration import denoise_tv_chambolle
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import Lasso

MAX_ITERATIONS = 2048


@dataclass
class Case:
    work: str
    peer: str
    command: list  # the problem and its flags
    inputs: list  # arrays, in the order of the problem's files
    tol: float
    score: Callable  # the objective of saddle's solution
    solve: Callable  # the peer's call, given a number of iterations
    score_peer: Optional[Callable] = None  # where its result is of another kind
    iterative: bool = True
    peer_tol: Optional[float] = None  # where the peer has another optimum
    stalls: bool = False  # the peer is known to stop short, so is only held to the lower bound
    discretised: bool = False  # the peer solves the continuous problem, so may pass below the bounds


def picture(n):
    """Discs and a bar on a ramp, with values inside (0, 1)."""
    rng = np.random.default_rng(1)
    y, x = np.mgrid[:n, :n] / n
    u = 0.2 + 0.3 * x
    for cy, cx, radius, value in rng.uniform([0.1, 0.1, 0.03, 0.1], [0.9, 0.9, 0.2, 0.9], (12, 4)):
        u[np.hypot(y - cy, x - cx) < radius] = value
    u[(abs(y - 0.8) < 0.02) & (abs(x - 0.5) < 0.4)] = 0.9
    return u


def total_variation(u):
    down = np.diff(u, axis=0, append=u[-1:])
    right = np.diff(u, axis=1, append=u[:, -1:])
    return np.hypot(down, right).sum()


def lasso(rows, cols, correlation):
    """Gaussian columns, each correlated with the last; λ is a hundredth of the one that gives x = 0."""
    rng = np.random.default_rng(1)
    a = np.asfortranarray(rng.standard_normal((rows, cols)))
    for j in range(1, cols):
        a[:, j] = correlation * a[:, j - 1] + np.sqrt(1 - correlation**2) * a[:, j]
    truth = rng.standard_normal(cols) * (rng.random(cols) < 0.05)
    b = a @ truth + 0.1 * rng.standard_normal(rows)
    lam = abs(a.T @ b).max() / 100

    def solve(iterations):
        model = Lasso(alpha=lam / rows, fit_intercept=False, tol=0, max_iter=iterations, copy_X=False)
        return model.fit(a, b).coef_

    return Case(
        f"`lasso`, {rows}×{cols}, correlation {correlation}", f"scikit-learn {sklearn.__version__} `Lasso`",
        ["lasso", "--lambda", str(lam)], [a, b], 1e-6,
        lambda x: lam * abs(x).sum() + ((a @ x - b) ** 2).sum() / 2, solve)


def rof(n):
    b = picture(n) + 0.1 * np.random.default_rng(2).standard_normal((n, n))
    lam = 10
    return Case(
        f"isotropic `rof`, {n}²", f"scikit-image {skimage.__version__} `denoise_tv_chambolle`",
        ["rof", "--isotropic", "--lambda", str(lam)], [b], 1e-3,
        lambda u: total_variation(u) + lam / 2 * ((u - b) ** 2).sum(),
        lambda iterations: denoise_tv_chambolle(b, weight=1 / lam, eps=0, max_num_iter=iterations))


def tvl1(n):
    rng = np.random.default_rng(2)
    noisy = np.where(rng.random((n, n)) < 0.15, rng.integers(0, 2, (n, n)), picture(n))
    bytes_ = np.round(255 * noisy).astype(np.uint8)
    b = bytes_ / 255

    def solve(iterations):
        result = np.zeros_like(bytes_)
        cv2.denoise_TVL1([bytes_], result, 1.0, iterations)
        return result

    def score(u):
        return total_variation(u) + abs(u - b).sum()

    return Case(
        f"isotropic `tvl1`, {n}²", f"OpenCV {cv2.__version__} `denoise_TVL1`",
        ["tvl1", "--isotropic", "--lambda", "1"], [b], 1e-4,
        score, solve, lambda result: score(result / 255), stalls=True)


def emd(n):
    """A disc to a ring. POT moves mass along straight lines and saddle along a grid, so their optima differ a little."""
    y, x = np.mgrid[:n, :n] / n
    disc = np.hypot(y - 0.4, x - 0.35) < 0.3
    ring = abs(np.hypot(y - 0.55, x - 0.6) - 0.3) < 0.08
    source, target = disc / disc.sum(), ring / ring.sum()
    h = (n - 1) / 4  # pixels to saddle's unit of length
    cost = ot.dist(np.argwhere(disc) / h, np.argwhere(ring) / h, metric="euclidean")
    return Case(
        f"`emd`, {n}²", f"POT {ot.__version__} `emd2`", ["emd"], [source, target], 1e-3,
        lambda flux: np.hypot(*flux).sum(),
        lambda _: ot.emd2(source[disc], target[ring], cost, numItermax=10**9),
        float, iterative=False, peer_tol=1e-2, discretised=True)


# Each case is built from a divisor of its size.
CASES = {
    "lasso-wide": lambda k: lasso(1000 // k, 5000 // k, 0.5),
    "lasso-tall": lambda k: lasso(10000 // k, 1000 // k, 0.9),
    "rof": lambda k: rof(512 // k),
    "tvl1": lambda k: tvl1(512 // k),
    "emd": lambda k: emd(128 // k),
}


def timed(call):
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def run_saddle(command, tol):
    """Returns the JSON of a run that has certified tol."""
    done = subprocess.run([*command, "--tol", str(tol), "--json"], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"saddle ended with status {done.returncode}: {done.stderr.strip()}")
    report = json.loads(done.stdout)
    if not report["runs"][0]["certified"]:
        sys.exit(f"saddle did not certify {' '.join(command)}")
    return report


def iterations_needed(arrives):
    """The least count for which arrives holds, to within an eighth; or None."""
    high = 1
    while not arrives(high):
        high *= 2
        if high > MAX_ITERATIONS:
            return None
    low = high // 2
    while high - low > max(1, high // 8):
        middle = (low + high) // 2
        low, high = (low, middle) if arrives(middle) else (middle, high)
    return high


def compare(case, saddle, folder, rounds):
    """Returns the case's row of the table, and whether the two solvers agree."""
    files = [str(folder / f"input{i}.npy") for i in range(len(case.inputs))]
    for file, array in zip(files, case.inputs):
        np.save(file, np.ascontiguousarray(array))
    solution = folder / "solution.npy"
    command = [saddle, "run", *case.command, *files, "--out", str(solution)]

    # A tighter run gives the optimum that both are scored against.
    bounds = run_saddle(command, case.tol / 100)["optimum"]
    optimum = (bounds["lower"] + bounds["upper"]) / 2

    def peer_error(result):
        return (case.score_peer or case.score)(result) / optimum - 1

    peer_tol = case.peer_tol or case.tol
    iterations = iterations_needed(lambda n: peer_error(case.solve(n)) <= peer_tol) if case.iterative else 0
    arrives = iterations is not None
    if not arrives:
        iterations = MAX_ITERATIONS

    peer_times, process_times, solver_times = [], [], []
    for _ in range(rounds):
        seconds, result = timed(lambda: case.solve(iterations))
        peer_times.append(seconds)
        time.sleep(0.3)  # BLAS threads spin for a while after a call
        seconds, report = timed(lambda: run_saddle(command, case.tol))
        process_times.append(seconds)
        solver_times.append(report["runs"][0]["seconds"])

    theirs, ours = peer_error(result), case.score(np.load(solution)) / optimum - 1
    # No solver can pass below a true lower bound.
    floor = -peer_tol if case.discretised else bounds["lower"] / optimum - 1 - 1e-12
    agree = floor <= theirs and (theirs <= peer_tol or case.stalls) and abs(ours) <= 1.01 * case.tol
    peer, process, solver = map(statistics.median, (peer_times, process_times, solver_times))
    ratio = f"{peer / process:.1f}× faster" if peer >= process else f"{process / peer:.1f}× slower"
    name = f"{case.peer}, {iterations} iterations" if case.iterative else case.peer
    if not arrives:
        name, ratio = name + ", short of the tolerance", "over " + ratio
    errors = f"{theirs:.1e}, {ours:.1e}" + ("" if agree else " **disagree**")
    return [case.work, f"{case.tol:.0e}", name, f"{peer:.3g}", f"{process:.3g} ({solver:.2g})", ratio, errors], agree


def print_row(cells):
    print("| " + " | ".join(cells).replace("e-0", "e-") + " |", flush=True)


def main():
    parser = argparse.ArgumentParser(
        prog=".ci/compare", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"{', '.join(CASES)}; all by default")
    parser.add_argument("--small", action="store_true", help="a quarter of each size, to check agreement quickly")
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="turns that each takes (default 3)")
    parser.add_argument("--saddle", metavar="BINARY", help="the program to time; by default it is built from this tree")
    args = parser.parse_args()
    if unknown := [name for name in args.cases if name not in CASES]:
        parser.error(f"no case {unknown[0]}; choose from {', '.join(CASES)}")
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")
    warnings.simplefilter("ignore", ConvergenceWarning)  # tol=0 never converges, by design

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        saddle = args.saddle or str(folder / "saddle")
        if not args.saddle:
            subprocess.run(["go", "build", "-o", saddle, "."], cwd=Path(__file__).resolve().parent.parent, check=True)
        header = ["Work", "Tolerance", "Peer", "Peer's seconds", "saddle's (solving alone)", "saddle is", "Errors: peer, saddle"]
        print_row(header)
        print("|---" * len(header) + "|")
        all_agree = True
        for name in args.cases or CASES:
            row, agree = compare(CASES[name](4 if args.small else 1), saddle, folder, args.rounds)
            print_row(row)
            all_agree &= agree
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
