"""Records the pictures in docs/img from the real program. Run it as .ci/record.

saddle runs in an xterm with sixel graphics, on a virtual display. The animation
keeps the timing of its frames, so record it on an idle machine.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PIL import Image, ImageGrab

ROOT = Path(__file__).resolve().parent.parent
COLUMNS, ROWS = 120, 34
FRAME_SECONDS = 0.125
GIF_LIMIT = 1_500_000  # bytes


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


class Terminal:
    """An xterm's window, alone at the top left of its display."""

    def __init__(self, env):
        self.env = env
        window = self.xdotool("search", "--sync", "--onlyvisible", "--class", "xterm").split()[0]
        geometry = dict(line.split("=") for line in self.xdotool("getwindowgeometry", "--shell", window).split())
        self.box = (0, 0, int(geometry["WIDTH"]), int(geometry["HEIGHT"]))
        self.xdotool("windowfocus", "--sync", window)
        # The window is of one colour until saddle draws, but for the cursor.
        deadline = time.monotonic() + 30
        while self.grab().getcolors(16):
            if time.monotonic() > deadline:
                sys.exit("saddle drew nothing")
            time.sleep(0.1)

    def xdotool(self, *args):
        return subprocess.check_output(["xdotool", *args], env=self.env, text=True, timeout=30)

    def press(self, *keys):
        self.xdotool("key", "--delay", "200", *keys)

    def grab(self):
        return ImageGrab.grab(self.box, xdisplay=self.env["DISPLAY"])

    def film(self, limit=30):
        """Yields (time, frame) at each change, until the screen has been still for a dozen frames."""
        deadline = time.monotonic() + limit
        last, unchanged = None, 0
        while unchanged < 12 and (now := time.monotonic()) < deadline:
            frame = self.grab()
            unchanged += 1
            if frame != last:
                last, unchanged = frame, 0
                yield now, frame
            time.sleep(max(0, now + FRAME_SECONDS - time.monotonic()))

    def settle(self):
        return list(self.film())[-1][1]


@contextmanager
def terminal(saddle, *args):
    xvfb = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp"]
    with tempfile.TemporaryDirectory() as state, running(xvfb, stdout=subprocess.PIPE, text=True) as server:
        env = {"PATH": os.environ["PATH"], "HOME": state, "LANG": "C.UTF-8",
               "DISPLAY": ":" + server.stdout.readline().strip()}
        xterm = ["xterm", "-ti", "vt340", "-tn", "xterm-256color", "-geometry", f"{COLUMNS}x{ROWS}+0+0",
                 "-fa", "DejaVu Sans Mono:pixelsize=14", "-bg", "#14161c", "-fg", "#d8dce4", "-b", "10", "-bw", "0",
                 "-xrm", "XTerm*numColorRegisters: 256",
                 "-e", "env", "COLORTERM=truecolor", saddle, *args, "--theme", "dark"]  # xterm unsets COLORTERM
        with running(xterm, env=env, cwd=state):
            yield Terminal(env)


def save_gif(shots, path):
    """Writes (time, frame) pairs with one palette; a pixel that has not changed is transparent."""
    times, frames = zip(*shots)
    sample = np.vstack([np.asarray(frames[i]) for i in (0, len(frames) // 4, len(frames) // 2, -1)])
    palette = Image.fromarray(sample).quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    clear, last, changes = 255, None, []
    for frame in frames:
        indices = np.asarray(frame.quantize(palette=palette, dither=Image.Dither.NONE))
        change = Image.fromarray(indices if last is None else np.where(indices == last, np.uint8(clear), indices), "P")
        change.putpalette(palette.getpalette())
        changes.append(change)
        last = indices
    milliseconds = [*np.round(np.diff(times) * 1000, -1), 3000]
    changes[0].save(path, save_all=True, append_images=changes[1:], duration=milliseconds,
                    loop=0, transparency=clear, disposal=1, optimize=False)
    if path.stat().st_size > GIF_LIMIT:
        sys.exit(f"{path} has {path.stat().st_size} bytes, over the limit of {GIF_LIMIT}")


def race(saddle, path):
    with terminal(saddle, "explore", "tvl1", "--sample", "balloons", "--size", "192") as t:
        t.press("asterisk", "bracketleft", "b")
        t.settle()
        t.press("r")
        save_gif(list(t.film()), path)


def still(*steps, args=("explore", "tvl1")):
    """A picture of the screen after each step's keys have been pressed and have had their effect."""
    def take(saddle, path):
        with terminal(saddle, *args) as t:
            for keys in steps:
                t.press(*keys.split())
                frame = t.settle()
            frame.save(path, optimize=True)
    return take


PICTURES = {
    "race.gif": race,
    "sweep.png": still("exclam", "Tab", "z"),
    "theory.png": still("exclam", "Tab Tab"),
    "lesson.png": still("Return Return Return Return", "Down Down Return", "Return", args=("lesson", "0")),
}


def main():
    parser = argparse.ArgumentParser(
        prog=".ci/record", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(PICTURES)}; all by default")
    parser.add_argument("--saddle", metavar="BINARY", help="the program to record; by default it is built from this tree")
    args = parser.parse_args()
    if unknown := [name for name in args.names if name not in PICTURES]:
        parser.error(f"no picture {unknown[0]}; choose from {', '.join(PICTURES)}")
    with tempfile.TemporaryDirectory() as scratch:
        saddle = os.path.abspath(args.saddle or Path(scratch, "saddle"))
        if not args.saddle:
            subprocess.run(["go", "build", "-o", saddle, "."], cwd=ROOT, check=True)
        for name in args.names or PICTURES:
            PICTURES[name](saddle, ROOT / "docs" / "img" / name)


if __name__ == "__main__":
    main()
