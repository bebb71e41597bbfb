"""Judges every solver's point in one way, from the data alone."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

Array = NDArray[np.float64]

MEASURES: dict[str, Callable[[Array], float]] = {
    "l1": lambda beta: float(np.abs(beta).sum()),
    "l2": lambda beta: float(np.linalg.norm(beta)),
    "tv": lambda beta: float(np.abs(np.diff(beta)).sum()),
}


@dataclass(frozen=True)
class Point:
    coefficients: Array
    intercept: float


@dataclass(frozen=True)
class Score:
    """The violation and the gap are relative. Only a lasso has a gap here."""

    objective: float
    violation: float
    gap: float | None


@dataclass(frozen=True)
class Problem:
    """Least squares or, given alpha, the hinge loss of class 1 with that of class 0 limited."""

    features: Array | csr_matrix
    response: Array
    budgets: Mapping[str, float] = field(default_factory=dict)
    alpha: float | None = None
    penalty: float = 0.0

    def penalised(self, penalty: float) -> "Problem":
        """Return the problem with an l1 penalty in place of its budgets."""
        return replace(self, budgets={}, penalty=penalty)

    def largest_penalty(self) -> float:
        """Return the least l1 penalty that makes every coefficient zero."""
        return self._correlation(self.response - self.response.mean())

    def judge(self, point: Point) -> Score:
        beta = point.coefficients
        scores = self.features @ beta + point.intercept
        shares = [MEASURES[name](beta) / budget for name, budget in self.budgets.items()]
        if self.alpha is None:
            residuals = self.response - scores
            objective = float(np.mean(residuals**2)) / 2 + self.penalty * MEASURES["l1"](beta)
            bound = self._lower_bound(residuals)
        else:
            protected = self.response == 0
            objective = float(np.maximum(0, 1 - scores[~protected]).mean())
            shares.append(float(np.maximum(0, 1 + scores[protected]).mean()) / self.alpha)
            bound = None
        gap = None if bound is None else (objective - bound) / objective
        return Score(objective, float(np.max([1, *shares])) - 1, gap)

    def _lower_bound(self, residuals: Array) -> float | None:
        """Return the dual value of the residuals, centred for the intercept and made feasible."""
        dual = residuals - residuals.mean()
        if self.penalty > 0:
            dual *= self.penalty / max(self.penalty, self._correlation(dual))
            price = 0.0
        elif set(self.budgets) == {"l1"}:
            price = self.budgets["l1"] * self._correlation(dual)
        else:
            return None
        return float(np.mean(dual * (self.response - dual / 2))) - price

    def _correlation(self, dual: Array) -> float:
        return float(np.abs(self.features.T @ dual).max()) / len(dual)
