"""Runs smal, in a warm JVM or from its launcher, and holds its claims to the referee's scores."""

import json
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

import numpy as np

from race.referee import Array, Point, Problem
from race.report import TOLERANCE, Result
from race.workloads import BENCH, Workload, execute

LAUNCHER = BENCH.parent / "smal"
THREADS = 2

# How far a claimed objective may lie from the referee's, for rounding alone.
ROUNDING = 1e-9

Json = dict[str, Any]


@dataclass(frozen=True)
class Run:
    """The answers as smal printed them, and what its whole process took."""

    result: Result
    answers: list[Json]
    process_seconds: float
    peak_megabytes: float


@cache
def warm(
    workload: Workload,
    penalties: tuple[float, ...] = (),
    tolerance: float = TOLERANCE,
    heap: str = "",
) -> Run:
    """Solve within the workload's budgets, or else at each l1 penalty."""
    problems = [workload.problem.penalised(p) for p in penalties] or [workload.problem]
    options = [f"--tol={tolerance}", *(f"--penalties={p}" for p in penalties)]
    output, *usage = _measure(_time_command(workload) + options, heap)
    solver = "smal" if tolerance == TOLERANCE else f"smal at {tolerance:g}"
    result = judge(solver, output["seconds"], problems, output["answers"], tolerance)
    return Run(result, output["answers"], *usage)


def cold(workload: Workload, *data: object, heap: str = "", rounding: float = ROUNDING) -> Run:
    """Solve with the launcher, from the given file and its options or else from NumPy files."""
    problem = workload.problem
    task = ["fit"] if problem.alpha is None else ["np", "--protect=0", f"--alpha={problem.alpha}"]
    files = data or (workload.folder / "X.npy", "--response", workload.folder / "y.npy")
    budgets = [f"--budget={name}={value}" for name, value in problem.budgets.items()]
    options = [
        f"--threads={THREADS}",
        f"--max-seconds={workload.effort.limit}",
        "--json",
        "--quiet",
    ]
    execute(LAUNCHER, "--version")  # It may have to build.
    answer, *usage = _measure([LAUNCHER, *task, *files, *budgets, *options], heap)
    result = judge("./smal", answer["solve_seconds"], [problem], [answer], rounding=rounding)
    return Run(result, [answer], *usage)


def gradient(workload: Workload) -> tuple[float, Array]:
    """Return the time and the value of the cpu backend's gradient."""
    output = json.loads(execute(*_time_command(workload)))
    return output["seconds"], np.array(output["gradient"])


def judge(
    solver: str,
    seconds: float,
    problems: list[Problem],
    answers: list[Json],
    tolerance: float = TOLERANCE,
    rounding: float = ROUNDING,
) -> Result:
    """Score the answers, and name each claim of theirs that does not hold."""
    scores = [p.judge(point(answer, p)) for p, answer in zip(problems, answers, strict=False)]
    faults = {answer["status"] for answer in answers} - {"optimal"}
    if len(answers) != len(problems):
        faults.add("points are missing")
    for answer, score in zip(answers, scores, strict=True):
        if not math.isclose(answer["objective"], score.objective, rel_tol=rounding):
            faults.add("wrong objective")
        if not score.violation <= tolerance / 100:
            faults.add("infeasible point")
    passes = sum(answer["passes"] for answer in answers)
    note = f"{passes:,.0f} passes on {answers[0]['backend']}"
    return Result(solver, seconds, scores, note, ", ".join(sorted(faults)))


def point(answer: Json, problem: Problem) -> Point:
    coefficients = np.zeros(problem.features.shape[1])
    for name, value in answer["coefficients"].items():
        coefficients[int(name.removeprefix("x"))] = value
    return Point(coefficients, answer["intercept"])


def _time_command(workload: Workload) -> list[object]:
    options = [f"--{name}={value}" for name, value in vars(workload.effort).items()]
    return [BENCH / "run", "time", workload.name, f"--threads={THREADS}", *options]


def _measure(command: Sequence[object], heap: str) -> tuple[Json, float, float]:
    """GNU time takes the peak memory, since a child of this process would inherit its peak."""
    environment = {"SMAL_OPTS": f"-Xmx{heap}"} if heap else {}
    with NamedTemporaryFile() as usage:
        start = time.perf_counter()
        timer = ["time", "--quiet", "--format=%M", "--output", usage.name]
        output = execute(*timer, *command, codes=(0, 3, 4), **environment)
        seconds = time.perf_counter() - start
        return json.loads(output), seconds, int(Path(usage.name).read_text()) * 1024 / 1e6
