"""What a race needs of a problem: how smal is asked for it, and how any answer is judged."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from race.data import Data
from race.referee import Array

Json = dict[str, Any]


@dataclass(frozen=True)
class Scores:
    """Each point's objective, and the worst relative violation and duality gap, if there is one."""

    objectives: Array
    violation: float = 0
    gap: float = math.nan


@dataclass(frozen=True)
class Attempt:
    """One solve by a rival. A cross-validation also has the held-out loss at each point."""

    seconds: float
    points: Array
    held_out: Array = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True)
class Task(ABC):
    """One problem or a path of them. A point is a row: the intercept, then the coefficients."""

    data: Data

    @property
    def size(self) -> int:
        """The number of points."""
        return 1

    @abstractmethod
    def arguments(self) -> list[str]:
        """Return smal's command and options."""

    @abstractmethod
    def judge(self, points: Array) -> Scores:
        """Score the points from the data alone."""

    def read(self, answer: Json) -> Array:
        """Return the points in smal's answer."""
        fits = answer.get("points", [answer])
        points = np.zeros((len(fits), 1 + self.data.features.shape[1]))
        for point, fit in zip(points, fits, strict=True):
            point[0] = fit.get("intercept", 0)
            for name, value in fit["coefficients"].items():
                point[1 + int(name.removeprefix("x"))] = value
        return points

    def nonzeros(self, point: Array) -> int:
        """Return how many coefficients of a point are not zero."""
        return int(np.count_nonzero(point[1:]))

    def answered(self, answer: Json) -> "Task":
        """Return the task whose points are in smal's answer, where smal chooses among several."""
        return self

    def basis(self) -> "Task":
        """Return the task at whose points the solvers must be equally accurate."""
        return self

    def budget_form(self, points: Array) -> tuple[Self, Array] | None:
        """Return the task with the points' own measures as budgets, and the points that it has."""
        return None
