"""A stress problem, by its definitions and as a cone programme of unit size."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import SupportsFloat

import numpy as np
from numpy.linalg import norm

from race.cones import Affine, Programme, constant, stack, summed, times
from race.referee import Array

TAU = 0.8
DELTA = 0.5  # Huber's, in units of the response
GROUP_SIZE = 3
SEMINORMS = ("TV", "TREND", "GRAPH_TV")


@dataclass
class Stress:
    """A point is the coefficients and then any intercept. An absent total or alpha is NaN."""

    loss: str
    features: Array
    response: Array
    unit: float
    intercept: bool
    budgets: dict[str, float]
    penalties: dict[str, float]
    lower: float
    upper: float
    total: float
    alpha: float

    def __post_init__(self) -> None:
        self.features, self.response = np.array(self.features), np.array(self.response)
        self.columns = self.features.shape[1]
        # With an alpha, class -1 leaves the objective for a constraint.
        self.limited = (self.response == -1) & (not math.isnan(self.alpha))

    def objective(self, point: Array) -> float:
        beta = point[: self.columns]
        penalty = sum(weight * _measure(name, beta) for name, weight in self.penalties.items())
        return float(self._losses(point)[~self.limited].mean() + penalty)

    def violation(self, point: Array) -> float:
        """Return the largest excess, relative to its limit or else to the coefficients' size."""
        beta = point[: self.columns]
        size = max(float(norm(beta, np.inf)), self._size)
        excesses = [0, (self.lower - beta.min()) / size, (beta.max() - self.upper) / size]
        for name, limit in self.budgets.items():
            excesses.append((_measure(name, beta) - limit) / (limit or size ** _degree(name)))
        if not math.isnan(self.total):
            excesses.append(abs(beta.sum() - self.total) / size)
        if self.limited.any():
            excesses.append(self._losses(point)[self.limited].mean() / self.alpha - 1)
        return float(np.max(excesses))

    def _losses(self, point: Array) -> Array:
        scores = self.features @ point[: self.columns] + point[self.columns :].sum()
        r, margins, delta = self.response - scores, self.response * scores, DELTA * self.unit
        losses: dict[str, Array] = {
            "SQUARED": r * r / 2,
            "ABSOLUTE": abs(r),
            "QUANTILE": np.maximum(TAU * r, (TAU - 1) * r),
            "HUBER": np.where(abs(r) <= delta, r * r / 2, delta * (abs(r) - delta / 2)),
            "HINGE": np.maximum(0, 1 - margins),
            "LOGISTIC": np.logaddexp(0, -margins),
        }
        return losses[self.loss]

    @cached_property
    def _size(self) -> float:
        """The coefficients' unit: what moves a score by one unit, or less if a budget says so."""
        natural = self.unit / (np.median(abs(self.features).max(axis=0)) or self.unit)
        radii = [v ** (1 / _degree(k)) for k, v in self.budgets.items() if v and k not in SEMINORMS]
        return min([natural, *radii])

    @cached_property
    def _centre(self) -> Array:
        return np.asarray(self.features.mean(axis=0) * self.intercept)

    def programme(self) -> Programme:
        """State the problem with centred columns, in units of the coefficients and the response."""
        cones, size = Programme(), self._size
        beta = cones.variables(self.columns)
        scores = times((self.features - self._centre) * (size / self.unit), beta)
        if self.intercept:
            scores += times(np.ones((len(self.response), 1)), cones.variables(1))
        cones.cost = self._mean_loss(cones, scores, ~self.limited)
        loss_unit = self.unit ** _degree(self.loss)
        for name, weight in self.penalties.items():
            cones.cost += _epigraph(cones, name, beta) * (
                weight * size ** _degree(name) / loss_unit
            )
        for name, limit in self.budgets.items():
            if name == "RIDGE":
                cones.at_most(cones.l2(beta), math.sqrt(2 * limit) / size)
            else:
                cones.at_most(_epigraph(cones, name, beta), limit / size)
        if self.limited.any():
            cones.at_most(self._mean_loss(cones, scores, self.limited), self.alpha)
        total = summed(beta)
        sides = (-beta, -self.lower), (beta, self.upper), (total, self.total), (-total, -self.total)
        for rows, limit in sides:
            if math.isfinite(limit):
                cones.at_most(rows, limit / size)
        return cones

    def point(self, variables: Array) -> Array:
        """Return the programme's solution in the problem's own units."""
        beta = np.clip(variables[: self.columns] * self._size, self.lower, self.upper)
        if not self.intercept:
            return beta
        return np.append(beta, variables[self.columns] * self.unit - self._centre @ beta)

    def _mean_loss(self, cones: Programme, scores: Affine, chosen: Array) -> Affine:
        y, scores = self.response[chosen] / self.unit, scores[np.flatnonzero(chosen)]
        r, margins, count = constant(y) - scores, times(np.diag(y), scores), len(y)
        match self.loss:
            case "SQUARED":
                return cones.half_square(r / math.sqrt(count))
            case "ABSOLUTE":
                return cones.l1(r) / count
            case "QUANTILE":
                return summed(cones.maximum(r * TAU, r * (TAU - 1))) / count
            case "HUBER":  # the least of w^2 / 2 + delta |r - w|
                w = cones.variables(count)
                return cones.half_square(w / math.sqrt(count)) + cones.l1(r - w) * (DELTA / count)
            case "HINGE":
                return summed(cones.maximum(constant(np.ones(count)) - margins, r * 0)) / count
            case "LOGISTIC":
                return summed(cones.softplus(-margins)) / count
        raise ValueError(f"no loss is named {self.loss}")


def _degree(name: str) -> int:
    return 2 if name in ("RIDGE", "SQUARED", "HUBER") else 1


def _differences(name: str, beta: Array) -> Array:
    """Apply a seminorm's operator. The graph joins each j > 0 to j // 2."""
    if name == "GRAPH_TV":
        return (beta - beta[np.arange(len(beta)) // 2])[1:]
    return np.diff(beta, {"TV": 1, "TREND": 2}[name], axis=0)


def _groups(count: int) -> list[Array]:
    return np.split(np.arange(count), range(GROUP_SIZE, count, GROUP_SIZE))


def _measure(name: str, beta: Array) -> float:
    if name in SEMINORMS:
        return float(abs(_differences(name, beta)).sum())
    values: dict[str, SupportsFloat] = {
        "L1": norm(beta, 1),
        "L2": norm(beta),
        "LINF": norm(beta, np.inf),
        "RIDGE": beta @ beta / 2,
        "ELASTIC_NET": (norm(beta, 1) + norm(beta)) / 2,
        "GROUP": sum(norm(beta[group]) for group in _groups(len(beta))),
    }
    return float(values[name])


def _epigraph(cones: Programme, name: str, beta: Affine) -> Affine:
    count = beta.shape[0]
    if name in SEMINORMS:
        return cones.l1(times(_differences(name, np.eye(count)), beta))
    if name == "ELASTIC_NET":
        return (cones.l1(beta) + cones.l2(beta)) / 2
    if name == "GROUP":
        return summed(stack(*(cones.l2(beta[group]) for group in _groups(count))))
    return {"L1": cones.l1, "L2": cones.l2, "LINF": cones.linf, "RIDGE": cones.half_square}[name](
        beta
    )
