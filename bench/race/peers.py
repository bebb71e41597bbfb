"""The peers. Each is timed on its solve alone, with the data already in the layout it likes."""

import math
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median_high
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import linprog
from sklearn.linear_model import Lasso

from race.referee import Array, Point, Problem
from race.workloads import RaceError, execute

# The seconds of one solve, and its points.
Attempt = tuple[float, list[Point]]


def repeated(attempt: Callable[[], Attempt], seconds: float, *earlier: float) -> Attempt:
    """Repeat for some seconds, and return the median time. A slow peer thus runs once."""
    times, deadline = list(earlier), time.perf_counter() + seconds
    while True:
        taken, points = attempt()
        times.append(taken)
        if time.perf_counter() >= deadline:
            return median_high(times), points


def openblas_gradient(problem: Problem, seconds: float) -> tuple[float, Array]:
    """Return the time and the value of X'(Xb - y) by two gemv calls, at b[j] = sin j."""
    features = np.array(problem.features)
    beta = np.sin(np.arange(features.shape[1]))

    def attempt() -> Attempt:
        taken, gradient = _timed(lambda: features.T @ (features @ beta - problem.response))
        return taken, [Point(gradient, 0)]

    attempt()
    taken, points = repeated(attempt, seconds)
    return taken, points[0].coefficients


def scikit_learn(problem: Problem, tolerance: float) -> Attempt:
    x: Any = problem.features
    features = x.tocsc() if sparse.issparse(x) else np.array(x, order="F")
    lasso = Lasso(problem.penalty, tol=tolerance, max_iter=100_000, copy_X=False)
    taken, _ = _timed(lambda: lasso.fit(features, problem.response))
    return taken, [Point(lasso.coef_, float(lasso.intercept_))]


def glmnet(problem: Problem, threshold: float, penalties: Sequence[float], keep: int) -> Attempt:
    """Solve along falling penalties, and return the last few points."""
    wanted = np.arange(len(penalties))[-keep:] + 1
    taken, solution = _in_r(
        "glmnet",
        threshold,
        problem.features,
        y=problem.response,
        penalties=penalties,
        wanted=wanted,
    )
    return taken, [Point(row[1:], row[0]) for row in solution.reshape(keep, -1)]


def ecos(problem: Problem, tolerance: float) -> Attempt:
    """Minimise t over (beta, intercept, u, v, t), where t bounds the residuals' root mean square.

    Here u >= |beta| and v >= |D beta|, and their sums are within the budgets.
    """
    rows, columns = problem.features.shape
    same, edges = sparse.eye(columns), sparse.eye(columns - 1)
    differences = sparse.diags([-1, 1], [0, 1], (columns - 1, columns))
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
            [problem.features / root, np.ones((rows, 1)) / root, None, None, None],
        ]
    )
    budgets = problem.budgets["l1"], problem.budgets["tv"]
    right = np.r_[np.zeros(4 * columns - 2), budgets, 0, problem.response / root]
    cost = np.r_[np.zeros(3 * columns), 1]
    # The objective is t^2 / 2, so its relative gap is twice that of t.
    taken, x = _in_r("ecos", tolerance / 2, matrix, h=right, cost=cost, cone=[rows + 1])
    return taken, [Point(x[:columns], x[columns])]


def highs(problem: Problem, method: str) -> Attempt:
    """Solve the linear programme in (beta, intercept, u, hinges), where u >= |beta|."""
    rows, columns = problem.features.shape
    signs = (2 * problem.response - 1)[:, None]
    protected = problem.response == 0
    same = sparse.eye(columns)
    matrix = sparse.bmat(
        [
            [-signs * problem.features, -signs, None, -sparse.eye(rows)],
            [same, None, -same, None],
            [-same, None, -same, None],
            [None, None, np.ones((1, columns)), None],
            [None, None, None, [protected / protected.sum()]],
        ],
        "csc",
    )
    right = np.r_[-np.ones(rows), np.zeros(2 * columns), problem.budgets["l1"], problem.alpha]
    cost = np.r_[np.zeros(2 * columns + 1), ~protected / (~protected).sum()]
    bounds = [(None, None)] * (columns + 1) + [(0, None)] * (columns + rows)
    taken, answer = _timed(lambda: linprog(cost, matrix, right, bounds=bounds, method=method))
    if not answer.success:
        raise RaceError(f"{method}: {answer.message}")
    return taken, [Point(answer.x[:columns], answer.x[columns])]


def _timed(solve: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = solve()
    return time.perf_counter() - start, answer


def _in_r(peer: str, tolerance: float, matrix: Any, **arrays: Any) -> tuple[float, Array]:
    if sparse.issparse(matrix):
        columns = matrix.tocsc().sorted_indices()
        arrays |= {"starts": columns.indptr, "indices": columns.indices, "values": columns.data}
    else:
        arrays["dense"] = matrix.T
    with TemporaryDirectory() as folder:
        for name, array in arrays.items():
            np.ascontiguousarray(array, float).tofile(Path(folder, name))
        execute("Rscript", Path(__file__).with_name("peers.R"), peer, folder, tolerance)
        output = np.fromfile(Path(folder, "out"))
    return output[0], output[1:]
