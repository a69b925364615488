"""The demonstration's video beside Manim's, each as a whole command, and its memory.

pip install -e ".[blender]" && python benchmarks/video.py PATH/TO/manim
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import best_times, heading, row

FRAMES = 151
RENDER = sys.executable, "-m", "centrode", "render", "offset-slider-crank", "-o", "x.mp4"
# The system gives a process's peak memory in these units.
MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10


def run(*command: object) -> float:
    """In an empty folder, so that nothing is cached. Returns the peak memory in MB."""
    with tempfile.TemporaryDirectory() as folder, Path(folder, "said").open("w+") as said:
        process = subprocess.Popen(list(map(str, command)), cwd=folder, stdout=said, stderr=said)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        said.seek(0)
        if "instead" in (words := said.read()) or process.returncode:
            sys.exit(words)
    return usage.ru_maxrss / MEGABYTE


def speed(manim: str) -> None:
    scene = Path(__file__).absolute().with_name("manim_slider_crank.py")
    rival = manim, "render", "-qm", "--silent", "--disable_caching", scene
    commands = {
        "Manim, the same content": (*rival, "Full"),
        "Manim, bare": (*rival, "Bare"),
        "Centrode, flat": (*RENDER, "--frames", FRAMES, "--view", "flat"),
        "Centrode, 3D": (*RENDER, "--frames", FRAMES, "--view", "3d"),
    }
    spent = best_times(*(partial(run, *command) for command in commands.values()))
    heading(f"{FRAMES} frames at 1280×720", "s", "of Manim's time", "of the bare scene's")
    for name, each in zip(commands, spent, strict=True):
        row(name, each, each / spent[0], each / spent[1])


def memory() -> None:
    heading("frames in 3D", "peak MB")
    for frames in (30, 300):
        row(frames, round(run(*RENDER, "--frames", frames, "--view", "3d")))


if __name__ == "__main__":
    # An installed package has its bytecode, as Manim has.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    speed(os.path.abspath(sys.argv[1]) if sys.argv[1:] else "manim")
    memory()
