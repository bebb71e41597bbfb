"""The tasks that fit a linear model."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from race.folds import FOLDS
from race.referee import L1, MEASURES, SQUARED, Array, Loss, Measure
from race.task import Json, Scores, Task

# For each measure, its setting at each point. With no settings, smal finds a range itself.
Settings = Mapping[Measure, Array]

# A budget under this share of a path's largest is a zero, up to rounding.
NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Regression(Task):
    """The mean loss, with either one penalty or some budgets."""

    loss: Loss = SQUARED
    intercept: bool = True
    penalty: Settings = field(default_factory=dict)
    budgets: Settings = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len({**self.penalty, **self.budgets}[self.measure])

    @property
    def measure(self) -> Measure:
        return next(iter({**self.penalty, **self.budgets}))

    @property
    def penalties(self) -> Array:
        return self.penalty[self.measure]

    def penalised(self, penalties: Array, measure: Measure = L1) -> Self:
        return replace(self, penalty={measure: penalties}, budgets={})

    def largest_penalty(self, measure: Measure = L1) -> float:
        """Return the least penalty that makes every coefficient zero."""
        y = self.data.response
        # Under both losses, the best intercept centres the residuals at zero scores.
        residuals = self.loss.residuals(y, np.zeros((1, len(y))))
        residuals -= residuals.mean() if self.intercept else 0
        return float(self._correlations(residuals, measure)[0])

    def arguments(self) -> list[str]:
        words = ["fit" if self.size == 1 else "path", *self.data.words, f"--loss={self.loss.name}"]
        words += [] if self.intercept else ["--no-intercept"]
        if (size := self.measure.group_size) > 1:
            rows = (f"x{j},{j // size}" for j in range(self.data.features.shape[1]))
            file = self.data.folder / "groups.csv"
            file.write_text("\n".join(["feature,group", *rows]))
            words.append(f"--groups={file}")
        return [*words, *_options("penalty", self.penalty), *_options("budget", self.budgets)]

    def judge(self, points: Array) -> Scores:
        beta, scores = points[:, 1:], self.data.scores(points)
        objectives = self.loss.value(self.data.response, scores).mean(1)
        for measure, penalties in self.penalty.items():
            objectives += penalties * measure.value(beta)
        gaps = (objectives - self._lower_bounds(scores)) / objectives
        return Scores(objectives, _violation(self.budgets, beta), float(gaps.max()))

    def budget_form(self, points: Array) -> tuple[Self, Array] | None:
        if not self.penalty:
            return None
        budgets, rows = np.unique(self.measure.value(points[:, 1:]), return_index=True)
        kept = budgets > NEGLIGIBLE * budgets.max()
        return replace(self, penalty={}, budgets={self.measure: budgets[kept]}), points[rows[kept]]

    def _lower_bounds(self, scores: Array) -> Array:
        """Return the dual values of the residuals made feasible, or NaN if that is not known."""
        y, measure = self.data.response, self.measure
        if measure.dual is None or len(self.budgets) > 1:
            return np.full(len(scores), math.nan)
        duals = self.loss.residuals(y, scores)
        duals = self.loss.balanced(duals) if self.intercept else duals
        correlations = self._correlations(duals, measure)
        if self.budgets:
            return np.asarray(
                self.loss.dual(y, duals).mean(1) - self.budgets[measure] * correlations
            )
        shares = self.penalties / np.maximum(self.penalties, correlations)
        return np.asarray(self.loss.dual(y, shares[:, None] * duals).mean(1))

    def _correlations(self, duals: Array, measure: Measure) -> Array:
        assert measure.dual is not None
        return measure.dual(duals @ self.data.features / duals.shape[1])


@dataclass(frozen=True)
class Denoising(Regression):
    """Least squares on the identity with a tv budget, given to smal without a matrix."""

    def arguments(self) -> list[str]:
        errors = {"operator": "identity", "minus": "y.npy"}
        variation = {"function": "l1", "of": {"operator": "differences"}}
        [budget] = self.budgets[self.measure]
        problem = {
            "format": "smal-problem",
            "version": 1,
            "variables": len(self.data.response),
            "minimize": {"function": "half_squared_norm", "mean": True, "of": errors},
            "subject_to": {"name": "tv", "terms": variation, "at_most": budget},
        }
        file = self.data.folder / "problem.json"
        file.write_text(json.dumps(problem))
        return ["solve", str(file)]


@dataclass(frozen=True)
class NeymanPearson(Task):
    """The mean hinge loss of class 1, with that of class 0 at most alpha."""

    alpha: float
    budgets: Settings

    def arguments(self) -> list[str]:
        options = ["--protect=0", f"--alpha={self.alpha}", *_options("budget", self.budgets)]
        return ["np", *self.data.words, *options]

    def judge(self, points: Array) -> Scores:
        scores, protected = self.data.scores(points), self.data.response == 0
        excess = np.maximum(0, 1 + scores[:, protected]).mean(1).max() / self.alpha - 1
        violation = float(np.max([excess, _violation(self.budgets, points[:, 1:])]))
        return Scores(np.maximum(0, 1 - scores[:, ~protected]).mean(1), violation)


@dataclass(frozen=True)
class CrossValidation(Task):
    """Least squares along a path, on all the rows and without each fold.

    If each fold standardises its columns, those of all the rows must be standardised already.
    """

    path: Regression
    standardize: bool = False

    def arguments(self) -> list[str]:
        options = [f"--folds={FOLDS}", *(["--standardize"] if self.standardize else [])]
        return ["cv", *self.path.arguments()[1:], *options]

    def judge(self, points: Array) -> Scores:
        return self.path.judge(points)

    def answered(self, answer: Json) -> Task:
        chosen = {MEASURES[m["name"]]: np.array([m["setting"]]) for m in answer["measures"]}
        if self.path.penalty:
            return replace(self.path, penalty=chosen)
        return replace(self.path, budgets=chosen)

    def basis(self) -> Task:
        return self.path

    def budget_form(self, points: Array) -> tuple[Self, Array] | None:
        form = self.path.budget_form(points)
        return form and (replace(self, path=form[0]), form[1])


def _options(role: str, settings: Settings) -> list[str]:
    lists = {m.name: ",".join(map(repr, values.tolist())) for m, values in settings.items()}
    return [f"--{role}={name}={values}".removesuffix("=") for name, values in lists.items()]


def _violation(budgets: Settings, beta: Array) -> float:
    shares = [(measure.value(beta) / limits).max() for measure, limits in budgets.items()]
    return float(np.max([1, *shares])) - 1
