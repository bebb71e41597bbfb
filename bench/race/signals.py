"""Signals and pictures under an l1 penalty on differences: the task, and its rivals."""

import json
import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from race.processes import THREADS
from race.referee import Array
from race.task import Attempt, Scores, Task
from race.tuning import Rival, Solve, timed


@dataclass(frozen=True)
class Filtering(Task):
    """Half the squared errors, plus a weight times the sizes of an operator's rows.

    The operator has its name in a problem file. A picture is square, and stored row by row.
    """

    operator: str
    weight: float

    @property
    def side(self) -> int:
        return math.isqrt(len(self.data.response))

    def arguments(self) -> list[str]:
        operator: dict[str, object] = {"operator": self.operator}
        if self.operator == "grid_differences":
            operator |= {"height": self.side, "width": self.side}
        errors = {"operator": "identity", "minus": "y.npy"}
        problem = {
            "format": "smal-problem",
            "version": 1,
            "variables": len(self.data.response),
            "minimize": [
                {"function": "half_squared_norm", "of": errors},
                {"function": "l1", "weight": self.weight, "of": operator},
            ],
        }
        np.save(self.data.folder / "y.npy", self.data.response)
        file = self.data.folder / "problem.json"
        file.write_text(json.dumps(problem))
        return ["solve", str(file)]

    def matrix(self) -> Any:
        size = len(self.data.response)
        if self.operator == "grid_differences":
            along, same = _differences(self.side), sparse.eye(self.side)
            return sparse.vstack([sparse.kron(same, along), sparse.kron(along, same)], "csr")
        if self.operator == "second_differences":
            return _differences(size - 1) @ _differences(size)
        return _differences(size)

    def judge(self, points: Array) -> Scores:
        x = points[0, 1:]
        squares = ((x - self.data.response) ** 2).sum()
        return Scores(np.array([squares / 2 + self.weight * abs(self.matrix() @ x).sum()]))


def _differences(size: int) -> Any:
    return sparse.diags([-1.0, 1.0], [0, 1], (size - 1, size), "csr")


def _attempt(seconds: float, signal: Array) -> Attempt:
    return Attempt(seconds, np.r_[0, signal.ravel()][None])


def _condat(task: Filtering) -> Solve:
    from condat_tv import tv_denoise

    return lambda tolerance: _attempt(*timed(partial(tv_denoise, task.data.response, task.weight)))


def _prox_tv_line(task: Filtering) -> Solve:
    from prox_tv import tv1_1d

    return lambda tolerance: _attempt(*timed(partial(tv1_1d, task.data.response, task.weight)))


def _prox_tv_grid(task: Filtering, method: str) -> Solve:
    """It has no tolerance, only a number of iterations. Each digit doubles that."""
    from prox_tv import tv1_2d

    picture = np.array(task.data.response.reshape(task.side, -1), order="F")

    def solve(tolerance: float) -> Attempt:
        iterations = round(2 ** -math.log10(tolerance))
        return _attempt(*timed(lambda: tv1_2d(picture, task.weight, THREADS, iterations, method)))

    return solve


def _clarabel(task: Filtering, *, dual: bool) -> Solve:
    """The primal has x and bounds on the rows' sizes. The dual is a quadratic over a box."""
    import clarabel

    matrix, y = task.matrix(), task.data.response
    rows = matrix.shape[0]
    same, weights = sparse.eye(rows), np.full(rows, float(task.weight))
    if dual:
        cost = sparse.triu(matrix @ matrix.T, format="csc"), -(matrix @ y)
        limits = sparse.vstack([same, -same], "csc"), np.r_[weights, weights]
    else:
        squares = sparse.diags(np.r_[np.ones(len(y)), np.zeros(rows)], format="csc")
        cost = squares, np.r_[-y, weights]
        limits = sparse.bmat([[matrix, -same], [-matrix, -same]], "csc"), np.zeros(2 * rows)
    problem = *cost, *limits, [clarabel.NonnegativeConeT(2 * rows)]

    def solve(tolerance: float) -> Attempt:
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = tolerance
        seconds, answer = timed(lambda: clarabel.DefaultSolver(*problem, settings).solve())
        found = np.array(answer.x)
        return _attempt(seconds, y - matrix.T @ found if dual else found[: len(y)])

    return solve


CONDAT = Rival("Condat", _condat)
PROX_TV = Rival("proxTV", _prox_tv_line)
DOUGLAS_RACHFORD = Rival("proxTV, Douglas-Rachford", partial(_prox_tv_grid, method="dr"), digits=7)
KOLMOGOROV = Rival("proxTV, Kolmogorov", partial(_prox_tv_grid, method="kolmogorov"), digits=7)
CLARABEL = Rival("Clarabel", partial(_clarabel, dual=False), digits=7)
CLARABEL_DUAL = Rival("Clarabel on the dual", partial(_clarabel, dual=True), digits=7)
