"""Estimators of numbers, counts and survival times."""

from dataclasses import dataclass
from typing import Any, Literal

import jpype
import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import RegressorMixin
from sklearn.metrics import r2_score

from ._arguments import one_of, text
from ._arrays import Floats, Table, column_names, doubles, finite, floats, listed, vector
from ._estimator import E, LinearEstimator, coefficients
from ._jvm import Java, smal
from ._linear import Settings
from ._search import LinearSearch


@dataclass(eq=False, repr=False, kw_only=True)
class Regressor(RegressorMixin, LinearEstimator):
    """Minimises the mean loss plus the penalties, within the budgets.

    `loss` is "squared", "absolute", "quantile:T", "huber:D" or "poisson". `budgets` and `penalties`
    give a value for each measure, as in `{"l1": 800, "tv": 200}`. The columns of a two-dimensional
    y are fitted together, and under `joint` a feature is in or out for all of them.

    A fit sets `coef_`, `intercept_`, `status_`, `gap_`, `lower_bound_` and `multipliers_`.
    """

    loss: str = "squared"
    fit_intercept: bool = True
    joint: bool = False

    def fit(
        self: E,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        offset: ArrayLike | None = None,
    ) -> E:
        """Fits the model. An offset is a known term of each row's score."""
        return self._fit(X, y, sample_weight, offset)

    def predict(self, X: Table, offset: ArrayLike | None = None) -> Floats:
        """Returns the scores, or under the Poisson loss the means."""
        predictions = self._predictions(X, offset)
        if self.coef_.ndim == 1:
            return floats(predictions.values())
        if len(self.coef_) == 1:
            return floats(predictions.values())[:, np.newaxis]
        return np.column_stack([floats(predictions.values(k)) for k in range(len(self.coef_))])

    def score(
        self,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        offset: ArrayLike | None = None,
    ) -> float:
        """Returns R squared."""
        return float(r2_score(y, self.predict(X, offset), sample_weight=sample_weight))

    def _with_response(self, data: Java, y: ArrayLike, *, fitting: bool) -> Java:
        values = finite("y", y)
        if fitting:
            self._is_table = values.ndim == 2
        if names := column_names(y):
            data = data.withSchema(data.schema().withTargets(listed(names)))
        columns = values.reshape(len(values), -1).T
        return data.withResponses(listed(smal("data.Response").of(doubles(c)) for c in columns))

    def _unconstrained(self, data: Java) -> Java:
        loss = smal("model.Loss").parse(text("loss", self.loss))
        if loss.needsClasses() or loss.scoresEachClass() or not loss.hasIntercept():
            other = "Classifier" if loss.hasIntercept() else "Cox"
            raise ValueError(f"the loss {self.loss!r} belongs to smal.{other}")
        return smal("model.Regression").of(loss)

    def _take_parameters(self, model: Java) -> None:
        rows, intercepts = coefficients(model)
        is_table = len(rows) > 1 or getattr(self, "_is_table", False)
        self.coef_: Floats = rows if is_table else rows[0]
        self.intercept_: Floats | float = intercepts if is_table else float(intercepts[0])

    def _title(self) -> str:
        return f"Regression with {self.loss} loss"

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.multi_output = True
        return tags


@dataclass(eq=False, repr=False, kw_only=True)
class Cox(LinearEstimator):
    """Proportional hazards, under the budgets and penalties of `Regressor`.

    y holds times and events: as two columns in that order, or as a structured array with one
    Boolean field. Times alone are all events. `ties` is "breslow" or "efron". With no budget, the
    penalties "auto" are an l1 penalty of 0.01.
    """

    penalties: Settings | Literal["auto"] | None = "auto"
    ties: str = "breslow"

    def fit(
        self: E,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        offset: ArrayLike | None = None,
    ) -> E:
        """Fits the model. An offset is a known term of each row's score."""
        return self._fit(X, y, sample_weight, offset)

    def predict(self, X: Table, offset: ArrayLike | None = None) -> Floats:
        """Returns the relative hazards."""
        return floats(self._predictions(X, offset).values())

    def score(
        self,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        offset: ArrayLike | None = None,
    ) -> float:
        """Returns Harrell's concordance, or NaN if no pair of rows has a known order."""
        return self.metrics(X, y, sample_weight, offset).get("concordance", np.nan)

    def _with_response(self, data: Java, y: ArrayLike, *, fitting: bool) -> Java:
        table = np.asarray(y)
        names = column_names(y)
        if table.dtype.names:
            names = sorted(table.dtype.names, key=lambda name: table[name].dtype == bool)
            table = np.column_stack([table[name] for name in names])
        if table.ndim == 1:
            table = np.column_stack([table, np.ones(len(table))])
        if table.ndim != 2 or table.shape[1] != 2:
            raise ValueError(f"y must have a column of times and one of events, not {table.shape}")
        times, events = (vector("y", column, data.rows()) for column in table.T)
        if not np.isin(events, (0, 1)).all():
            raise ValueError("the second column of y must be 1 for an event and 0 if censored")
        if names:
            data = data.withSchema(data.schema().withTarget(names[0]).withEvent(names[1]))
        data = data.withResponse(smal("data.Response").of(doubles(times)))
        return data.withEvents(jpype.JBoolean[:](events == 1))

    def _unconstrained(self, data: Java) -> Java:
        losses = smal("model.Loss")
        efron = one_of("ties", self.ties, ("breslow", "efron")) == "efron"
        return smal("model.Regression").of(losses.coxEfron() if efron else losses.cox())

    def _take_parameters(self, model: Java) -> None:
        self.coef_ = floats(model.coefficients())
        self.intercept_ = 0.0

    def _title(self) -> str:
        return "Proportional hazards"


class GroupedFit(LinearSearch):
    """The `fit` of a search whose model takes an offset."""

    def fit(
        self: E,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        offset: ArrayLike | None = None,
        groups: ArrayLike | None = None,
    ) -> E:
        """Chooses a model, and fits it to all the rows. A group's rows stay in one fold."""
        return self._fit(X, y, sample_weight, offset, groups)


@dataclass(eq=False, repr=False, kw_only=True)
class RegressorCV(GroupedFit, Regressor):
    """A `Regressor` that chooses one budget or penalty, or two, by cross-validation.

    A measure varies if its value is a list, or None for a range that is found from the data. If
    none does, an l1 penalty does. A fit also sets `best_params_`, `best_score_` and `cv_results_`.
    """


@dataclass(eq=False, repr=False, kw_only=True)
class CoxCV(GroupedFit, Cox):
    """A `Cox` model that chooses its budgets or penalties as `RegressorCV` does."""
