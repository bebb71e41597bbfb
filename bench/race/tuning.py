"""Finds the loosest tolerance at which a rival is accurate, and times it there."""

import math
import multiprocessing
import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection
from statistics import median_high
from typing import Any, Self

import numpy as np

from race.processes import RaceError
from race.referee import Array
from race.task import Attempt, Scores, Task

# From a tolerance to one timed solve.
Solve = Callable[[float], Attempt]

# No tolerance has more digits. Those of glmnet and adelie are of squares.
MOST_DIGITS = 24

# A rival is stopped after so many times the fastest accurate one's seconds.
PATIENCE = 2

# The seconds that a worker gets besides, for passing its points back.
SLACK = 1


@dataclass(frozen=True)
class Rival:
    """`prepare` copies the data to the rival's own layout, off the clock, in a new process.

    The search starts at the tolerance 10^-digits. A rival without digits has nothing to tune.
    `compile` runs before that process is forked, so that later races find the code compiled.
    """

    name: str
    prepare: Callable[[Any], Solve]
    digits: int | None = None
    compile: Callable[[Any], None] = lambda task: None


class Record:
    """The least objective that any solver has reached at each point, within the constraints."""

    def __init__(self, tolerance: float) -> None:
        self.tolerance = tolerance
        self.least: Array = np.array(math.inf)

    def add(self, scores: Scores) -> None:
        if scores.violation <= self.tolerance / 100:
            self.least = np.fmin(self.least, scores.objectives)

    def error(self, scores: Scores) -> float:
        """Return the worst relative excess over the record, or the violation if that is larger."""
        least = np.fmin(self.least, scores.objectives)
        error = float(np.max([*(scores.objectives - least) / np.abs(least), scores.violation]))
        return math.inf if math.isnan(error) else error


@dataclass(frozen=True)
class Trial:
    """A rival's attempt at one tolerance."""

    digits: int | None
    attempt: Attempt
    scores: Scores
    accurate: bool


def tune(
    rival: Rival, task: Task, record: Record, fastest: float, limit: float, seconds: float
) -> Trial | None:
    """Return the loosest accurate trial, else the last one, or None if none ended in time.

    `fastest` is the time to beat, `limit` the most for one solve, and `seconds` for repeating it.
    """
    rival.compile(task)
    trials: dict[int | None, Trial] = {}
    with suppress(TimeoutError), Worker(rival, task, limit) as worker:
        digits = rival.digits
        while digits not in trials:
            attempt = worker.solve(digits)
            if len(attempt.points) != task.basis().size:
                raise RaceError(f"{rival.name} gave up after {len(attempt.points)} points")
            scores = task.judge(attempt.points)
            record.add(scores)
            error = record.error(scores)
            trials[digits] = Trial(digits, attempt, scores, error <= record.tolerance)
            digits = _next_digits(trials, trials[digits], error / record.tolerance, fastest)
        best = _best(trials)
        if best and best.accurate:
            median = worker.median(best, seconds)
            return replace(best, attempt=replace(best.attempt, seconds=median))
    return _best(trials)


def _next_digits(
    trials: dict[int | None, Trial], last: Trial, excess: float, fastest: float
) -> int | None:
    """Return the digits to try next. Those of an earlier trial end the search."""
    if last.digits is None:
        return None
    if last.accurate:
        return max(1, last.digits - 1)
    if last.attempt.seconds > fastest or any(trial.accurate for trial in trials.values()):
        return last.digits
    # An error falls no faster than the square of a tolerance, so these decades can be skipped.
    return min(MOST_DIGITS, last.digits + max(1, int(math.log10(min(excess, 1e8)) / 2)))


def _best(trials: dict[int | None, Trial]) -> Trial | None:
    accurate = [trial for trial in trials.values() if trial.accurate]
    return next(reversed(accurate or [*trials.values()]), None)


class Worker:
    """A rival in a process group of its own, so that a solve can be cut short."""

    def __init__(self, rival: Rival, task: Task, limit: float) -> None:
        self._name, self._limit = rival.name, limit
        self._pipe, theirs = multiprocessing.Pipe()
        fork = multiprocessing.get_context("fork")
        self._process = fork.Process(target=_serve, args=(rival, task, theirs))
        self._process.start()
        os.setpgid(self._pid, self._pid)
        theirs.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self._pid, signal.SIGKILL)
        self._process.join()
        self._pipe.close()

    def solve(self, digits: int | None) -> Attempt:
        self._receive()  # It is ready.
        self._pipe.send(math.nan if digits is None else 10.0**-digits)
        if not self._pipe.poll(self._limit + SLACK):
            raise TimeoutError
        attempt: Attempt = self._receive()
        return attempt

    def median(self, trial: Trial, seconds: float) -> float:
        """Repeat a trial for some seconds, its own included. A slow one thus runs once."""
        times = [trial.attempt.seconds]
        deadline = time.perf_counter() + seconds - times[0]
        while time.perf_counter() < deadline:
            times.append(self.solve(trial.digits).seconds)
        return median_high(times)

    @property
    def _pid(self) -> int:
        assert self._process.pid is not None
        return self._process.pid

    def _receive(self) -> Any:
        try:
            return self._pipe.recv()
        except EOFError:
            raise RaceError(f"{self._name} failed") from None


def _serve(rival: Rival, task: Task, pipe: Connection) -> None:
    solve = rival.prepare(task)
    while True:
        pipe.send(None)
        pipe.send(solve(pipe.recv()))


def timed(solve: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = solve()
    return time.perf_counter() - start, answer
