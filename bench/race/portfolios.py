"""Portfolios with a limit on CVaR: the task, and cvqp."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from race.referee import Array
from race.task import Attempt, Scores, Task
from race.tuning import Rival, Solve, timed


def cvar(losses: Array, level: float) -> float:
    """Return the mean of the worst 1 - level share, in which one scenario may count in part."""
    tail = (1 - level) * len(losses)
    boundary = np.sort(losses)[-math.ceil(tail)]
    return float(boundary + np.maximum(0, losses - boundary).sum() / tail)


@dataclass(frozen=True)
class Portfolio(Task):
    """The least mean loss, of holdings that are at least 0 and sum to 1."""

    level: float
    limit: float

    def arguments(self) -> list[str]:
        return ["cvar", self.data.words[0], f"--level={self.level}", f"--limit={self.limit!r}"]

    def judge(self, points: Array) -> Scores:
        [losses], holdings = -self.data.scores(points), points[0, 1:]
        excess = (cvar(losses, self.level) - self.limit) / abs(self.limit)
        violation = np.max([0, excess, -holdings.min(), abs(holdings.sum() - 1)])
        return Scores(np.array([losses.mean()]), float(violation))


def _cvqp(task: Portfolio) -> Solve:
    import cvqp

    losses = -np.array(task.data.features)
    assets = losses.shape[1]
    rows = sparse.vstack([np.ones((1, assets)), sparse.eye(assets)], "csr")
    lower, upper = np.r_[1, np.zeros(assets)], np.r_[1, np.full(assets, np.inf)]
    problem = None, losses.mean(0), losses, rows, lower, upper, task.level, task.limit

    def solve(tolerance: float) -> Attempt:
        seconds, answer = timed(lambda: cvqp.solve(*problem))
        return Attempt(seconds, np.r_[0, answer.x][None])

    return solve


# It is far from accurate even so, and tighter tolerances only take longer.
CVQP = Rival("cvqp at its defaults", _cvqp)
