"""What all the estimators share: reading rows, fitting, predicting, saving and reporting."""

import copy
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted, validate_data

from ._arguments import flag
from ._arrays import (
    Floats,
    Table,
    checked,
    column_names,
    data_set,
    doubles,
    floats,
    from_texts,
    require_unmasked,
    vector,
    weighted,
)
from ._encoding import REMEDY, encoded_as, may_encode, newly_encoded, sliceable
from ._errors import translated
from ._jvm import Java, smal
from ._linear import Column, LinearOptions
from ._models import Account, Saved
from ._report import File, Report
from ._solver import SolverOptions, certificate, judge, word

E = TypeVar("E", bound="Estimator")

#: The l1 penalty of `penalties="auto"`, where there is no budget. With neither, rows that a score
#: can separate leave a classifier or a hazard model without one best fit.
AUTO_PENALTY = 0.01


@dataclass(eq=False, repr=False, kw_only=True)
class Estimator(SolverOptions, BaseEstimator):
    """A subclass says how to read its response and how to state its problem in Java."""

    encode: bool | Column | Collection[Column] = False
    allow_new_levels: bool = False

    def _with_response(self, data: Java, y: ArrayLike, *, fitting: bool) -> Java:
        raise NotImplementedError

    def _statement(self, data: Java) -> Java:
        """Returns the Java estimator."""
        raise NotImplementedError

    def _title(self) -> str:
        raise NotImplementedError

    def _take_parameters(self, model: Java) -> None:
        """Sets the attributes that even a model from a file has."""
        raise NotImplementedError

    def _describe(self, report: Java, model: Java) -> None:
        raise NotImplementedError

    def _take_result(self, result: Java) -> Java:
        """Returns the model of a Java fit, and sets the attributes of any other figures in it."""
        return result

    def _fit(
        self: E,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None,
        offset: ArrayLike | None = None,
        groups: ArrayLike | None = None,
    ) -> E:
        for name in [name for name in vars(self) if name.endswith("_") or name == "_saved"]:
            delattr(self, name)
        with translated():
            data = self._labelled(X, y, sample_weight, offset, fitting=True)
            self._solve(data, (X, y, groups))
        return self

    def _solve(self, data: Java, split_arguments: tuple[Any, ...]) -> None:
        statement = self._statement(data)
        result, history = self._run(lambda solver: statement.solver(solver).fit(data))
        model = self._take_result(result)
        judge(model.summary())
        self._adopt(model)
        self._keep_account(data, history=history)

    def _adopt(self, model: Java, search: Java = None) -> None:
        self._take_parameters(model)
        if model.hasSummary():
            self._set(certificate(model.summary()))
        self._saved: Saved = Saved(model, search)
        self._account: Account = Account()

    def _keep_account(self, data: Java, **parts: Any) -> None:
        # The copy keeps the report true to the fit if parameters are set afterwards.
        self._account = Account(fitted=copy.copy(self), subject=subject(data), **parts)

    def _set(self, attributes: dict[str, Any]) -> None:
        for name, value in attributes.items():
            setattr(self, name + "_", value)

    def _features(self, X: Table, *, fitting: bool) -> Java:
        if not fitting:
            check_is_fitted(self)
        schema: Java = None if fitting else self._saved.java.schema()
        encodes = may_encode(self.encode, X) if fitting else not schema.encodedColumns().isEmpty()
        # A frame's names must be found wrong before its cells, and an array's shape after them.
        is_frame, names = hasattr(X, "columns"), column_names(X)
        if is_frame:
            self._check_columns(X, names, fitting=fitting)
        table = sliceable(X) if encodes else checked(X, remedy=REMEDY)
        if not is_frame:
            self._check_columns(table, None, fitting=fitting)
        if not encodes:
            return data_set(table, names) if fitting else data_set(table, None).withSchema(schema)
        if fitting:
            return newly_encoded(table, names, self.encode)
        lenient = flag("allow_new_levels", self.allow_new_levels)
        return encoded_as(schema, table, lenient=lenient)

    def _check_columns(self, X: Table, names: list[str] | None, *, fitting: bool) -> None:
        """Records or checks the columns. scikit-learn reads thousands of names too slowly."""
        if names and fitting:
            self.feature_names_in_, self.n_features_in_ = np.array(names, object), len(names)
        elif not names or names != list(getattr(self, "feature_names_in_", ())):
            validate_data(self, X, reset=fitting, skip_check_array=True)

    def _rows_of(
        self, X: Table, weights: ArrayLike | None, offset: ArrayLike | None, *, fitting: bool
    ) -> Java:
        data = weighted(self._features(X, fitting=fitting), weights)
        if offset is not None:
            data = data.withOffsets(doubles(vector("offset", offset, data.rows())))
            return data.withSchema(data.schema().withOffset(name_of(offset) or "offset"))
        if not fitting and self._saved.java.schema().offset().isPresent():
            raise ValueError("this model was fitted with an offset, so it needs offset= here too")
        return data

    def _labelled(
        self,
        X: Table,
        y: ArrayLike | None,
        weights: ArrayLike | None,
        offset: ArrayLike | None,
        *,
        fitting: bool,
    ) -> Java:
        if y is None:
            raise ValueError(
                f"{type(self).__name__} requires y to be passed, but the target y is None"
            )
        require_unmasked("y", y)
        data = self._rows_of(X, weights, offset, fitting=fitting)
        if name := name_of(y):
            data = data.withSchema(data.schema().withTarget(name))
        return self._with_response(data, y, fitting=fitting)

    def _predictions(self, X: Table, offset: ArrayLike | None = None) -> Java:
        with translated():
            data = self._rows_of(X, None, offset, fitting=False)
            return self._saved.java.predict(data)

    def metrics(
        self,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        offset: ArrayLike | None = None,
    ) -> dict[str, float]:
        """Returns every metric that is defined for this model on these rows."""
        with translated():
            data = self._labelled(X, y, sample_weight, offset, fitting=False)
            found = self._saved.java.predict(data).metrics()
            return {word(metric): float(value) for metric, value in found.items()}

    def save(self, file: File) -> None:
        """Writes the model file, which Java, the command line and `smal.load` read."""
        check_is_fitted(self)
        self._saved.write(file)

    def report(
        self,
        X: Table = None,
        y: ArrayLike | None = None,
        sample_weight: ArrayLike | None = None,
        offset: ArrayLike | None = None,
    ) -> Report:
        """Returns the report. Given the training rows, it adds the fit to them and their notes."""
        check_is_fitted(self)
        fitted, model = self._account["fitted"], self._saved.java
        with translated():
            report = fitted._start_report(self._account)
            fitted._describe(report, model)
            if X is not None:
                data = self._labelled(X, y, sample_weight, offset, fitting=False)
                report.addTraining(model, data)
            return Report(str(report.html()))

    def _start_report(self, account: Account) -> Java:
        return smal("cli.Report").ofFit(
            self._title(), account["subject"], self._saved.java, account["history"]
        )

    def _repr_mimebundle_(self, **options: Any) -> dict[str, str]:
        bundle: dict[str, str] = super()._repr_mimebundle_(**options)
        if "text/html" in bundle and self.__sklearn_is_fitted__() and self._account:
            bundle["text/html"] = self.report()._repr_html_()
        return bundle

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_saved")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.target_tags.required = True
        return tags


@dataclass(eq=False, repr=False, kw_only=True)
class LinearEstimator(LinearOptions, Estimator):
    """An estimator whose scores are linear in the features."""

    @property
    def coef_names_(self) -> list[str]:
        """The feature of each coefficient. An encoded column has `column=level` for each level."""
        check_is_fitted(self)
        return from_texts(self._saved.java.schema().featureNames())

    def _unconstrained(self, data: Java) -> Java:
        raise NotImplementedError

    def _has_intercept(self) -> bool:
        return flag("fit_intercept", getattr(self, "fit_intercept", True))

    def _statement(self, data: Java) -> Java:
        self._require_fixed()
        estimator = self._fixed_part(data)
        if self._is_auto() and not self._settings():
            return estimator.penalty(self._measure("l1", data.schema()), AUTO_PENALTY)
        return estimator

    def _fixed_part(self, data: Java) -> Java:
        estimator = self._constrained(self._unconstrained(data), data.schema())
        return estimator if self._has_intercept() else estimator.withoutIntercept()

    def _measure(self, name: str, schema: Java) -> Java:
        measure = super()._measure(name, schema)
        joint = flag("joint", getattr(self, "joint", False))
        return measure.joint() if joint and measure.canBeJoint() else measure

    def _describe(self, report: Java, model: Java) -> None:
        self._describe_limits(report, model, self._has_intercept())


def coefficients(model: Java) -> tuple[Floats, Floats]:
    """Returns a row of coefficients and an intercept for each output."""
    scores = list(model.scores())
    return (
        np.array([floats(score.coefficients()) for score in scores]),
        np.array([float(score.intercept()) for score in scores]),
    )


def name_of(series: object) -> str | None:
    name = getattr(series, "name", None)
    return name if isinstance(name, str) else None


def subject(data: Java, unit: str = "features") -> str:
    targets = ", ".join(map(str, data.schema().targets()))
    return f"{targets}{': ' if targets else ''}{data.rows():,} rows, {data.columns():,} {unit}"
