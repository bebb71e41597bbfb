"""Estimators of labels."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import ClassifierMixin
from sklearn.metrics import accuracy_score
from sklearn.utils import assert_all_finite, column_or_1d
from sklearn.utils.metaestimators import available_if
from sklearn.utils.multiclass import check_classification_targets

from ._arguments import flag, integer, is_several, number, text
from ._arrays import Floats, Table, floats, integers, listed, strings
from ._estimator import E, Estimator, LinearEstimator, coefficients
from ._jvm import Java, smal
from ._linear import Settings
from ._regression import GroupedFit
from ._search import LinearSearch
from ._solver import word


class Labelling(ClassifierMixin, Estimator):
    """Maps Python's labels to Java's, which are text and may sort differently."""

    classes_: NDArray[Any]
    _sign = 1

    def _takes_many_classes(self) -> bool:
        return False

    def _singled(self) -> tuple[str, Any]:
        """Returns the parameter that tells one class from the rest, and its label or None."""
        return "positive", self.positive

    def _sides(self) -> list[str]:
        """Returns Java's negative and positive label."""
        return spellings(self.classes_)[:: self._orientation()]

    def _orientation(self) -> int:
        """A score favours `classes_[1]`, which need not be Java's positive class."""
        return self._sign

    def _with_response(self, data: Java, y: ArrayLike, *, fitting: bool) -> Java:
        if hasattr(y, "isna") and len(gaps := np.argwhere(np.asarray(y.isna()))):
            raise ValueError(f"y must have no NaN or missing label, but row {gaps[0, 0]} has")
        labels = column_or_1d(y, warn=True)
        assert_all_finite(labels, input_name="y")
        check_classification_targets(labels)
        distinct, codes = np.unique(labels, return_inverse=True)
        names = spellings(distinct)
        first: dict[str, object] = {}
        for name, label in zip(names, distinct.tolist(), strict=True):
            if first.setdefault(name, label) is not label:
                raise ValueError(
                    f"the labels {first[name]!r} and {label!r} of y are the same number as floats;"
                    " encode them, as LabelEncoder does"
                )
        response = smal("internal.python.Conversions").labels(strings(names), integers(codes))
        data = data.withResponse(response)
        if fitting:
            self._find_classes(distinct[np.bincount(codes, floats(data.weights())) > 0])
        return data

    def _find_classes(self, labels: NDArray[Any]) -> None:
        name, label = self._singled()
        if len(labels) == 1:
            raise ValueError("a classifier needs two classes, but y has only one class")
        if label is not None and (is_several(label) or label not in labels.tolist()):
            raise ValueError(f"{name} must be one of the classes {labels.tolist()}, not {label!r}")
        if label is None and len(labels) > 2 and not self._takes_many_classes():
            raise ValueError(
                f"Only binary classification is supported. y has {len(labels)} classes; tell one"
                f" from the rest with {name}=, or use Classifier(loss='logistic') for them all"
            )
        self.classes_, self._sign = labels, 1
        if label is None:
            return
        place, side = labels.tolist().index(label), int(name == "positive")
        if len(labels) == 2:
            self._sign = 1 if place == side else -1
        else:
            spelt = spellings(labels)[place]
            self.classes_ = np.array([spelt, f"not {spelt}"][:: -1 if side else 1])

    def _read_classes(self, model: Java) -> None:
        """Sets the place of each class among Java's outputs, or among its negative and positive."""
        self._is_binary, self._rest = bool(model.classes().isPresent()), None
        if self._is_binary:
            classes = model.classes().get()
            theirs = [str(classes.negative()), str(classes.positive())]
            self._rest = {"negative": 0, "positive": 1}.get(word(classes.rest()))
        else:
            theirs = [str(output) for output in model.outputs()]
        if self._rest is not None:
            self.classes_ = np.array(theirs)
        elif not hasattr(self, "classes_"):
            self.classes_ = np.sort(_parsed(theirs))
        self._order = [theirs.index(name) for name in spellings(self.classes_)]
        if self._is_binary:
            self._sign = 1 if self._order[1] else -1
            self.threshold_ = self._sign * float(classes.threshold())

    def _accuracy(self, y: ArrayLike, predicted: NDArray[Any], weights: ArrayLike | None) -> float:
        if self._rest is not None:
            distinct, codes = np.unique(column_or_1d(y), return_inverse=True)
            singled = self.classes_[1 - self._rest]
            y = (np.array(spellings(distinct)) == singled)[codes]
            predicted = predicted == singled
        return float(accuracy_score(y, predicted, sample_weight=weights))

    def _decisions(self, X: Table, offset: ArrayLike | None) -> Floats:
        predictions = self._predictions(X, offset)
        if self._is_binary:
            return self._sign * floats(predictions.scores()) - self.threshold_
        scores = np.column_stack([floats(predictions.scores(k)) for k in self._order])
        return scores[:, 1] - scores[:, 0] if len(self._order) == 2 else scores

    def _labels(self, X: Table, offset: ArrayLike | None) -> NDArray[Any]:
        decisions = self._decisions(X, offset)
        if decisions.ndim == 2:
            return np.asarray(self.classes_[decisions.argmax(axis=1)])
        # A score at the threshold is of Java's negative class.
        later = decisions > 0 if self._sign > 0 else decisions >= 0
        return self.classes_.take(later.astype(np.intp))

    def decision_function(self, X: Table) -> Floats:
        """Returns the scores less the threshold. A positive one predicts `classes_[1]`."""
        return self._decisions(X, None)

    def predict(self, X: Table) -> NDArray[Any]:
        """Returns the labels."""
        return self._labels(X, None)

    def score(self, X: Table, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """Returns the accuracy. If one class is told from the rest, those count as one."""
        return self._accuracy(y, self.predict(X), sample_weight)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = self._takes_many_classes()
        return tags


@dataclass(eq=False, repr=False, kw_only=True)
class LinearClassifier(Labelling, LinearEstimator):
    """A classifier with a row of coefficients for each score."""

    penalties: Settings | Literal["auto"] | None = "auto"
    fit_intercept: bool = True

    def _take_parameters(self, model: Java) -> None:
        self._read_classes(model)
        rows, intercepts = coefficients(model)
        # Adding 0 turns the -0.0 of a change of sign into 0.0.
        self.coef_ = self._sign * rows + 0 if self._is_binary else rows[self._order]
        self.intercept_ = self._sign * intercepts if self._is_binary else intercepts[self._order]

    def _adopt(self, model: Java, search: Java = None) -> None:
        super()._adopt(model, search)
        if self.total is not None and model.hasSummary():
            self.multipliers_["sum"] *= self._sign


@dataclass(eq=False, repr=False, kw_only=True)
class Classifier(LinearClassifier):
    """A linear classifier, under the budgets and penalties of `Regressor`.

    `loss` is "logistic", which is "multinomial" for more than two classes, or "hinge", or a loss of
    the residual from -1 and 1. Under `joint` a feature is in or out for all classes.
    `positive` tells one class from all the rest. With no budget, the penalties "auto" are an l1
    penalty of 0.01.
    """

    loss: str = "logistic"
    positive: Any = None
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

    def decision_function(self, X: Table, offset: ArrayLike | None = None) -> Floats:
        """Returns the score of `classes_[1]`, or with more than two classes that of each."""
        return self._decisions(X, offset)

    def predict(self, X: Table, offset: ArrayLike | None = None) -> NDArray[Any]:
        """Returns the labels."""
        return self._labels(X, offset)

    def _takes_many_classes(self) -> bool:
        return isinstance(self.loss, str) and self.loss in ("logistic", "multinomial")

    @available_if(_takes_many_classes)  # type: ignore[untyped-decorator]
    def predict_proba(self, X: Table, offset: ArrayLike | None = None) -> Floats:
        """Returns the probability of each of `classes_`."""
        predictions = self._predictions(X, offset)
        if self._is_binary:
            positive = floats(predictions.probabilities())
            return np.column_stack([1 - positive, positive])[:, self._order]
        by_class = predictions.classProbabilities()
        return np.column_stack([floats(by_class[k]) for k in self._order])

    def score(
        self,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        offset: ArrayLike | None = None,
    ) -> float:
        """Returns the accuracy. If one class is told from the rest, those count as one."""
        return self._accuracy(y, self.predict(X, offset), sample_weight)

    def _unconstrained(self, data: Java) -> Java:
        name = "multinomial" if len(self.classes_) > 2 else text("loss", self.loss)
        loss = smal("model.Loss").parse(name)
        regression = smal("model.Regression").of(loss)
        if not loss.scoresEachClass():
            return regression.positive(self._sides()[1])
        if self.positive is not None:
            raise ValueError("the multinomial loss has no positive class; pass loss='logistic'")
        return regression

    def _title(self) -> str:
        return f"Classifier with {self._saved.java.loss().get()} loss"


@dataclass(eq=False, repr=False, kw_only=True)
class ClassifierCV(GroupedFit, Classifier):
    """A `Classifier` that chooses its budgets or penalties as `RegressorCV` does."""


class HeldOut(NamedTuple):
    """The protected rows that set the threshold: how many, its rank among them, and their error."""

    rows: int
    rank: int
    error: float


@dataclass(eq=False, repr=False, kw_only=True)
class NeymanPearson(LinearClassifier):
    """Minimises the other class's mean loss, with that of the class `protect` at most `alpha`.

    By default the first of two classes is protected. Of more, all but `protect` count as one.
    `match_error_rate` moves the threshold until the protected class's training error is alpha. With
    `delta`, the share `hold_out` of its rows sets the threshold, so that its true error rate
    exceeds alpha with a chance of at most delta.
    """

    protect: Any = None
    alpha: float = 0.05
    loss: str = "hinge"
    match_error_rate: bool = False
    delta: float | None = None
    hold_out: float = 0.5
    random_state: int = 0

    def fit(self: E, X: Table, y: ArrayLike, sample_weight: ArrayLike | None = None) -> E:
        """Fits the model, and sets `protected_loss_`, `protected_error_` and `other_error_`."""
        return self._fit(X, y, sample_weight)

    def _singled(self) -> tuple[str, Any]:
        return "protect", self.protect

    def _unconstrained(self, data: Java) -> Java:
        estimator = (
            smal("model.NeymanPearson")
            .protecting(self._sides()[0], number("alpha", self.alpha))
            .loss(smal("model.Loss").parse(text("loss", self.loss)))
            .seed(integer("random_state", self.random_state, bits=64))
        )
        matching = flag("match_error_rate", self.match_error_rate)
        if self.delta is None:
            return estimator.matchingErrorRate() if matching else estimator
        if matching:
            raise ValueError("delta and match_error_rate both set the threshold; pass one")
        share = number("hold_out", self.hold_out)
        return estimator.delta(number("delta", self.delta)).holdOut(share)

    def _take_result(self, result: Java) -> Java:
        self.protected_loss_ = float(result.protectedLoss())
        self.protected_error_ = float(result.protectedError())
        self.other_error_ = float(result.otherError())
        if result.heldOut().isPresent():
            held = result.heldOut().get()
            self.held_out_ = HeldOut(int(held.rows()), int(held.rank()), float(held.error()))
        return result.model()

    def _describe(self, report: Java, model: Java) -> None:
        report.addFact("protected loss", f"{self.protected_loss_:.6g}, of at most {self.alpha:g}")
        report.addFact("protected error", f"{self.protected_error_:.2%} of its training rows")
        report.addFact("other error", f"{self.other_error_:.2%} of its training rows")
        super()._describe(report, model)

    def _title(self) -> str:
        return f"Neyman-Pearson classifier with {self.loss} loss"


@dataclass(eq=False, repr=False, kw_only=True)
class NeymanPearsonCV(LinearSearch, NeymanPearson):
    """A `NeymanPearson` classifier that chooses its budgets or penalties as `RegressorCV` does."""

    def fit(
        self: E,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        groups: ArrayLike | None = None,
    ) -> E:
        """Chooses a model, and fits it to all the rows. A group's rows stay in one fold."""
        return self._fit(X, y, sample_weight, groups=groups)

    def _validation(self, data: Java, sweeps: list[Java], solver: Java) -> Java:
        return smal("model.Tuning").of(self._fixed_part(data).solver(solver), listed(sweeps))


def spellings(labels: NDArray[Any]) -> list[str]:
    """Returns labels as a model file spells them."""
    return [str(smal("data.Response").canonical(str(label))) for label in labels]


def _parsed(names: list[str]) -> NDArray[Any]:
    """Returns a file's labels as numbers or Booleans, if they all spell such."""
    if set(names) == {"False", "True"}:
        return np.array([name == "True" for name in names])
    if not smal("data.Response").of(strings(names)).isNumeric():
        return np.array(names)
    return np.array([int(name) if name.lstrip("-").isdigit() else float(name) for name in names])
