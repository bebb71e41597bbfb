"""Runs smal, in a warm JVM or from its launcher, and holds its claims to the referee's scores."""

import json
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import NamedTemporaryFile

import numpy as np

from race.processes import BENCH, THREADS, RaceError, execute
from race.referee import Array
from race.task import Json, Scores, Task

LAUNCHER = BENCH.parent / "smal"

# How far a claimed objective may lie from the referee's, for rounding alone.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Run:
    """An answer as smal printed it, its points, their scores, and the claims that do not hold."""

    seconds: float
    answer: Json
    points: Array
    scores: Scores
    faults: tuple[str, ...]


@dataclass(frozen=True)
class Usage:
    """What a whole process took."""

    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Smal:
    """The seconds are for warming up, and again for measuring. The limit is on one solve."""

    tolerance: float
    seconds: float
    limit: float
    heap: str = ""

    def warm(self, task: Task) -> Run:
        command = [BENCH / "run", "repeat", f"--seconds={self.seconds}", "--"]
        output = json.loads(self._execute(command, task))
        return judge(task, output["seconds"], output["result"], self.tolerance)

    def cold(self, task: Task) -> tuple[Run, Usage]:
        """GNU time takes the peak memory, since a child of this process would inherit its peak."""
        execute(LAUNCHER, "--version")  # It may have to build.
        with NamedTemporaryFile() as peak:
            timer = ["time", "--quiet", "--format=%M", "--output", peak.name]
            start = time.perf_counter()
            output = self._execute([*timer, LAUNCHER], task, "--json", "--quiet")
            usage = Usage(time.perf_counter() - start, int(Path(peak.name).read_text()) * 1024e-6)
        answer = json.loads(output)
        return judge(task, answer["solve_seconds"], answer, self.tolerance), usage

    def _execute(self, command: list[object], task: Task, *more: str) -> str:
        options = [f"--tol={self.tolerance}", f"--threads={THREADS}", f"--max-seconds={self.limit}"]
        heap = {"SMAL_OPTS": f"-Xmx{self.heap}"} if self.heap else {}
        return execute(*command, *task.arguments(), *options, *more, codes=(0, 3, 4), **heap)


def judge(task: Task, seconds: float, answer: Json, tolerance: float) -> Run:
    """Score the answer, and name each claim of it that does not hold."""
    task = task.answered(answer)
    points = task.read(answer)
    if len(points) != task.size:
        raise RaceError(f"smal ended {answer['status']}, with {len(points)} of {task.size} points")
    scores = task.judge(points)
    fits = answer.get("points", [answer])
    faults = {fit["status"] for fit in [answer, *fits]} - {"optimal"}
    claims = np.array([fit["objective"] for fit in fits], float)
    if not np.allclose(claims, scores.objectives, rtol=ROUNDING, atol=0):
        faults.add("wrong objective")
    if not scores.violation <= tolerance / 100:
        faults.add("infeasible point")
    return Run(seconds, answer, points, scores, tuple(sorted(faults)))
