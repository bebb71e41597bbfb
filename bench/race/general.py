"""The general solvers, for the problems that have no specialist."""

import math

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from race import r
from race.linear import NeymanPearson, Regression
from race.processes import RaceError
from race.referee import L1, TV
from race.task import Attempt
from race.tuning import Rival, Solve, timed

# The objective is t^2 / 2, so its relative gap is twice that of t.
ECOS_TOLERANCE = 1e-6 / 2


def _ecos(task: Regression) -> Solve:
    """Minimise t over (beta, intercept, u, v, t), where t bounds the residuals' root mean square.

    Here u >= |beta| and v >= |D beta|, and their sums are within the budgets.
    """
    rows, columns = task.data.features.shape
    same, edges = sparse.eye(columns), sparse.eye(columns - 1)
    differences = sparse.diags([-1.0, 1.0], [0, 1], (columns - 1, columns))
    root = math.sqrt(rows)
    matrix = sparse.bmat(
        [
            [same, None, -same, None, None],
            [-same, None, -same, None, None],
            [differences, None, None, -edges, None],
            [-differences, None, None, -edges, None],
            [None, None, np.ones((1, columns)), None, None],
            [None, None, None, np.ones((1, columns - 1)), None],
            [None, None, None, None, [[-1]]],
            [task.data.features / root, np.ones((rows, 1)) / root, None, None, None],
        ]
    )
    limits = np.r_[np.zeros(4 * columns - 2), task.budgets[L1], task.budgets[TV]]
    right = np.r_[limits, 0, task.data.response / root]
    cost = np.r_[np.zeros(3 * columns), 1]
    run = r.start("ecos", task.data.folder, matrix, h=right, cost=cost, cone=rows + 1)

    def solve(tolerance: float) -> Attempt:
        seconds, x = run(ECOS_TOLERANCE)
        return Attempt(seconds, np.roll(x[: columns + 1], 1)[None])

    return solve


def _highs(task: NeymanPearson, method: str) -> Solve:
    """Solve the linear programme in (beta, intercept, u, hinges), where u >= |beta|."""
    rows, columns = task.data.features.shape
    signs = (2 * task.data.response - 1)[:, None]
    protected = task.data.response == 0
    same = sparse.eye(columns)
    matrix = sparse.bmat(
        [
            [-signs * task.data.features, -signs, None, -sparse.eye(rows)],
            [same, None, -same, None],
            [-same, None, -same, None],
            [None, None, np.ones((1, columns)), None],
            [None, None, None, [protected / protected.sum()]],
        ],
        "csc",
    )
    right = np.r_[-np.ones(rows), np.zeros(2 * columns), task.budgets[L1], task.alpha]
    cost = np.r_[np.zeros(2 * columns + 1), ~protected / (~protected).sum()]
    bounds = [(None, None)] * (columns + 1) + [(0, None)] * (columns + rows)

    def solve(tolerance: float) -> Attempt:
        seconds, answer = timed(lambda: linprog(cost, matrix, right, bounds=bounds, method=method))
        if not answer.success:
            raise RaceError(f"{method}: {answer.message}")
        return Attempt(seconds, np.roll(answer.x[: columns + 1], 1)[None])

    return solve


ECOS = Rival("ECOS", _ecos)
HIGHS_SIMPLEX = Rival("HiGHS simplex", lambda task: _highs(task, "highs-ds"))
HIGHS_INTERIOR = Rival("HiGHS interior point", lambda task: _highs(task, "highs-ipm"))
