"""Cross-validation by a rival that solves only paths."""

import multiprocessing
import os
from dataclasses import replace
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from race import folds
from race.data import Data
from race.linear import CrossValidation
from race.processes import THREADS
from race.referee import Array
from race.task import Attempt
from race.tuning import Rival, Solve, timed


def folded(rival: Rival) -> Rival:
    """The rival cross-validates by solving a path for each fold, in a process for each core."""

    def prepare(task: CrossValidation) -> Solve:
        cores = os.sched_getaffinity(0)
        threadpool_limits(1)
        # The processes inherit this, and the rival's package, which it loads off the clock.
        Fold.rival, Fold.task, Fold.dealt = rival, task, folds.deal(len(task.data.response))
        rival.prepare(task.path)
        # adelie binds a process to one core as it loads.
        os.sched_setaffinity(0, cores)
        pool = multiprocessing.get_context("fork").Pool(THREADS)

        def solve(tolerance: float) -> Attempt:
            jobs = [(fold, tolerance) for fold in [None, *range(folds.FOLDS)]]
            seconds, (points, *losses) = timed(lambda: pool.starmap(Fold.solve, jobs, 1))
            return Attempt(seconds, points, np.sum(losses, 0) / len(task.data.response))

        return solve

    return replace(rival, name=f"{rival.name} on each fold", prepare=prepare)


class Fold:
    """What the processes of a folded rival share."""

    rival: Rival
    task: CrossValidation
    dealt: Any

    @classmethod
    def solve(cls, fold: int | None, tolerance: float) -> Array:
        """Return the summed loss of the fold at each point, or with no fold the points."""
        path, x, y = cls.task.path, cls.task.data.features, cls.task.data.response
        if fold is None:
            return cls.rival.prepare(path)(tolerance).points
        out = cls.dealt == fold
        training = x[~out]
        scales = training.std(0) if cls.task.standardize else 1
        fitted = replace(path, data=Data(training / scales, y[~out]))
        points = cls.rival.prepare(fitted)(tolerance).points
        scores = Data(x[out] / scales, y[out]).scores(points)
        return np.asarray(path.loss.value(y[out], scores).sum(1))
