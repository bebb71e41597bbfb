"""Runs other programs."""

import os
import subprocess
from pathlib import Path

BENCH = Path(__file__).resolve().parent.parent

# Every solver may use so many cores.
THREADS = 2


class RaceError(Exception):
    """A race cannot go on."""


def execute(*command: object, codes: tuple[int, ...] = (0,), **environment: str) -> str:
    """Run a command and return its output."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words, capture_output=True, text=True, check=False, env=os.environ | environment
    )
    if done.returncode not in codes:
        raise RaceError(f"{' '.join(words):.200} exited with {done.returncode}:\n{done.stderr}")
    return done.stdout
