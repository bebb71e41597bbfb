"""One race: smal warm, cold and with budgets, then each rival, and the rows that they give."""

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from race.report import Result, Row, Summary, figure
from race.smal import Run, Smal
from race.task import Task
from race.tuning import PATIENCE, Record, Rival, Trial, tune
from race.workloads import Workload

# How far two accurate cross-validations may differ in a held-out loss. Objectives within 1e-6
# leave the predictions free by about its square root, and by much more on few rows.
HELD_OUT_TOLERANCE = 5e-2


@dataclass(frozen=True)
class Effort:
    """As the options of the same names."""

    scale: float
    seconds: float
    limit: float
    alone: bool


@dataclass(frozen=True)
class Contest:
    """The likeliest winner among the rivals goes first, since it sets the others' time limit."""

    workload: Workload
    rivals: Sequence[Rival] = ()
    tolerance: float = 1e-6
    # The most seconds for one solve by a rival.
    limit: float = 20
    heap: str = ""

    def __call__(self, folder: Path, effort: Effort) -> Iterator[Row]:
        task = self.workload(folder, effort.scale)
        os.sync()  # Or the disk would still be busy while the clock runs.
        smal = Smal(self.tolerance, effort.seconds, effort.limit, self.heap)
        rivals = () if effort.alone else self.rivals
        warm = smal.warm(task)
        cold, usage = smal.cold(task)
        # A cross-validation prints one model, so its path is solved again to set the record.
        basis = warm if task.basis() is task or not self.rivals else smal.cold(task.basis())[0]
        record = Record(self.tolerance)
        record.add(basis.scores)
        budgeted = _budget_form(smal, task, basis)

        fastest, winner = math.inf, ""
        entries = []
        for rival in rivals:
            limit = min(self.limit, PATIENCE * fastest)
            trial = tune(rival, task, record, fastest, limit, effort.seconds)
            entries.append((rival, trial, limit))
            if trial and trial.accurate and trial.attempt.seconds < fastest:
                fastest, winner = trial.attempt.seconds, rival.name

        process = f"{figure(usage.seconds)} s with its start and its reading"
        results = [
            _ours("smal", warm, record, _work(task, warm)),
            _ours("smal, cold", cold, record, process),
            *([] if basis is warm else [_ours("smal, the path alone, cold", basis, record)]),
            *budgeted,
            *(_theirs(*entry, record, warm) for entry in entries),
        ]
        yield from results
        yield Summary(
            task.data.features.shape,
            warm.seconds,
            winner or ("none accurate" if rivals else ""),
            fastest,
            cold.seconds,
            budgeted[0].seconds if budgeted else math.nan,
            task.data.megabytes,
            usage.megabytes,
            sorted({fault for result in results for fault in result.faults}),
        )


def _budget_form(smal: Smal, task: Task, basis: Run) -> list[Result]:
    """The penalised points are within these budgets, so they set the record."""
    form = None if basis.faults else task.budget_form(basis.points)
    if form is None:
        return []
    budgeted, points = form
    record = Record(smal.tolerance)
    record.add(budgeted.judge(points))
    run = smal.warm(budgeted)
    return [_ours("smal, budget form", run, record, _work(task, run))]


def _work(task: Task, run: Run) -> str:
    nonzeros = task.nonzeros(run.points[-1])
    return f"{run.answer['passes']:,.0f} passes, {nonzeros:,} nonzeros"


def _ours(solver: str, run: Run, record: Record, *notes: str) -> Result:
    result = Result(solver, run.seconds, gap=run.scores.gap, notes=notes, faults=run.faults)
    if "candidates" in run.answer:
        return result
    error = record.error(run.scores)
    refuted = ["a lower objective is known"] if error > record.tolerance else []
    return replace(result, error=error, faults=[*run.faults, *refuted])


def _theirs(rival: Rival, trial: Trial | None, limit: float, record: Record, ours: Run) -> Result:
    if trial is None:
        return Result(rival.name, math.nan, notes=[f"stopped after {figure(limit)} s"])
    notes = [] if trial.digits is None else [f"at 1e-{trial.digits}"]
    notes += [] if trial.accurate else ["not accurate"]
    faults = []
    if len(trial.attempt.held_out) and not ours.faults:
        losses = np.array([candidate["score"] for candidate in ours.answer["candidates"]])
        difference = np.abs(trial.attempt.held_out / losses - 1).max()
        notes.append(f"held-out losses within {difference:.0e} of smal's")
        if trial.accurate and not difference <= HELD_OUT_TOLERANCE:
            faults.append("the held-out losses differ")
    error = record.error(trial.scores)
    return Result(rival.name, trial.attempt.seconds, error, trial.scores.gap, notes, faults)
