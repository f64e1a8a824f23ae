"""Races saddle run lp against HiGHS's PDLP and simplex. Run it as .ci/compare lp.

The programs are generated here, and with SADDLE_DATA those in its folder lp join
them. PDLP runs without presolve, as saddle does, and both stop at the same
tolerance or after 100000 iterations. The simplex method presolves, and its optimum
judges the others. Seconds are the median of the whole process's, with reading the file.

The exit status is 1 if saddle says that it converged and the simplex method disagrees.
"""

import argparse
import gzip
import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

MAX_ITERATIONS = 100_000
MAX_SECONDS = 120


@dataclass
class Run:
    solved: bool
    iterations: int
    objective: Optional[float]
    passes: float = 0
    seconds: float = 0

    def cell(self):
        passes = f" ({self.passes:.0f})" if self.passes else ""
        return f"{self.iterations}{passes}, {self.seconds:.2g} s" + ("" if self.solved else ", unsolved")


def write_planted(path, rows, per_row):
    """A random sparse program in standard form, with a solution by construction."""
    rng = random.Random(1)
    cols = 3 * rows // 2
    x = [rng.expovariate(1) if rng.random() < 0.4 else 0 for _ in range(cols)]
    cost = [0 if value else rng.expovariate(1) for value in x]
    columns, rhs = [[] for _ in range(cols)], []
    for i in range(rows):
        y, scale = rng.gauss(0, 1), 10 ** rng.uniform(-1, 1)
        row = [(j, scale * rng.gauss(0, 1)) for j in rng.sample(range(cols), per_row)]
        rhs.append(sum(a * x[j] for j, a in row))
        for j, a in row:
            columns[j].append((i, a))
            cost[j] += a * y / scale
    write_mps(path, cost, columns, rhs)


def write_transport(path, side):
    """Equal masses between two clouds of points, at the cost of their distances."""
    rng = random.Random(1)
    sources, sinks = ([complex(rng.random(), rng.random()) for _ in range(side)] for _ in range(2))
    columns = [[(i, 1), (side + j, 1)] for i in range(side) for j in range(side)]
    write_mps(path, [abs(a - b) for a in sources for b in sinks], columns, [1] * (2 * side))


def write_mps(path, cost, columns, rhs):
    lines = ["NAME generated", "ROWS", " N cost", *(f" E r{i}" for i in range(len(rhs))), "COLUMNS"]
    for j, column in enumerate(columns):
        lines += [f" x{j} cost {cost[j]!r}", *(f" x{j} r{i} {a!r}" for i, a in column)]
    lines += ["RHS", *(f" rhs r{i} {b!r}" for i, b in enumerate(rhs)), "ENDATA", ""]
    path.write_text("\n".join(lines))


def programs(folder, divisor):
    """Yields each program's name, file and tolerance, and whether it is Netlib's."""
    path = folder / "program.mps"
    if data := os.environ.get("SADDLE_DATA"):
        for packed in sorted(Path(data, "lp").glob("*.mps.gz"))[::divisor]:
            path.write_bytes(gzip.decompress(packed.read_bytes()))  # HiGHS may lack zlib
            yield packed.name.removesuffix(".mps.gz"), path, 1e-6, True
    write_transport(path, side := 400 // divisor)
    yield f"transport, {side}×{side}", path, 1e-6, False
    write_planted(path, rows := 100_000 // divisor**3, 10)
    yield f"random, {10 * rows} entries", path, 1e-4, False


def output(command, folder):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False).stdout


def run_saddle(saddle, path, tol):
    limits = ["--max-iter", str(MAX_ITERATIONS), "--timeout", f"{MAX_SECONDS}s"]
    run = json.loads(output([saddle, "run", "lp", path, "--tol", str(tol), *limits, "--json"], path.parent))["runs"][0]
    return Run(run["status"] == "converged", run["iterations"], run["objective"], run["passes"])


def run_highs(highs, path, **options):
    settings = path.with_suffix(".options")
    settings.write_text("".join(f"{key}={value}\n" for key, value in dict(options, time_limit=MAX_SECONDS).items()))
    log = output([highs, "--options_file", settings, path], path.parent)

    def field(label):
        found = re.search(rf"^{label}\s*: *(\S+)", log, re.MULTILINE)
        return found[1] if found else 0

    return Run(field("Model status") == "Optimal", int(field(r"\w+ +iterations")), float(field("Objective value")))


def timed(solve, rounds):
    """A run that does not finish is not repeated."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        run = solve()
        times.append(time.perf_counter() - start)
        if not run.solved:
            break
    run.seconds = statistics.median(times)
    return run


def race(saddle, highs, path, tol, rounds):
    pdlp = dict(solver="pdlp", presolve="off", kkt_tolerance=tol, pdlp_iteration_limit=MAX_ITERATIONS)
    return [timed(solve, rounds) for solve in (
        lambda: run_saddle(saddle, path, tol), lambda: run_highs(highs, path, **pdlp), lambda: run_highs(highs, path, solver="simplex"))]


def summary(races):
    """The cells of geometric means over the programs that all three solved."""
    common = [runs for runs in races if all(run.solved for run in runs)]
    cells = [f"Netlib: the mean of the {len(common)} that all solve"]
    for k in range(3):
        def mean(name):
            return statistics.geometric_mean(max(getattr(runs[k], name), 1e-9 if name == "seconds" else 1) for runs in common)

        run = Run(True, round(mean("iterations")), None, mean("passes") if k == 0 else 0, mean("seconds"))
        cells.append(f"{run.cell()}; solves {sum(runs[k].solved for runs in races)} of {len(races)}")
    return cells


def main():
    parser = argparse.ArgumentParser(
        prog=".ci/compare lp", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--small", action="store_true", help="fewer and smaller programs, to check agreement quickly")
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="turns that each takes (default 3)")
    parser.add_argument("--saddle", metavar="BINARY", help="the program to time; by default it is built from this tree")
    args = parser.parse_args()
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")

    with tempfile.TemporaryDirectory() as scratch:
        saddle = os.path.abspath(args.saddle) if args.saddle else str(Path(scratch, "saddle"))
        if not args.saddle:
            subprocess.run(["go", "build", "-o", saddle, "."], cwd=Path(__file__).resolve().parent.parent, check=True)
        print("| Program | saddle: iterations (passes), seconds | PDLP | Simplex |\n|---|---|---|---|")
        netlib, all_agree = [], True
        for name, path, tol, is_netlib in programs(Path(scratch), 4 if args.small else 1):
            runs = ours, _, simplex = race(saddle, os.environ["HIGHS"], path, tol, args.rounds)
            agree = not (ours.solved and simplex.solved) or abs(ours.objective / simplex.objective - 1) <= 100 * tol
            print(f"| {name}{'' if agree else ' **disagree**'} | " + " | ".join(run.cell() for run in runs) + " |", flush=True)
            all_agree &= agree
            if is_netlib:
                netlib.append(runs)
        if any(all(run.solved for run in runs) for runs in netlib):
            print("| " + " | ".join(summary(netlib)) + " |")
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
