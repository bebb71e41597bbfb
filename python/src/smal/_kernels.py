"""Support vector classifiers that learn the weights of their kernels."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import flag, is_several, number, numbers, text
from ._arrays import Table, doubles, floats, from_texts, listed, texts
from ._classification import Labelling
from ._estimator import E
from ._jvm import Java, smal
from ._linear import Column, features_of
from ._search import Search

#: scikit-learn compares scores to seven digits. At 1e-7, rounding decides whether they agree.
_TOLERANCE = 1e-8
#: One fold that stalls makes a whole search warn, and at 1e-8 some do.
_SEARCH_TOLERANCE = 1e-7


@dataclass(eq=False, repr=False, kw_only=True)
class KernelClassifier(Labelling):
    """Multiple kernel learning, with hinge loss at the cost `C` and the `p`-norm of the weights.

    A kernel is "linear", "rbf:G" or "poly:D", or a pair of that and the columns that it reads.
    `positive` tells one class from all the rest.
    A fit sets `theta_`, `support_`, `dual_coef_` and `intercept_`, and the certificate.
    """

    kernels: str | Sequence[str | tuple[str, Collection[Column]]] = ("linear", "rbf:1")
    C: Any = 1.0
    p: Any = 1.0
    standardize: bool = False
    positive: Any = None
    tol: float = _TOLERANCE

    def fit(self: E, X: Table, y: ArrayLike, sample_weight: ArrayLike | None = None) -> E:
        """Fits the model. A row's weight multiplies its C."""
        return self._fit(X, y, sample_weight)

    def _statement(self, data: Java) -> Java:
        return self._machine(data).cost(number("C", self.C)).norm(number("p", self.p))

    def _machine(self, data: Java) -> Java:
        given = self.kernels if isinstance(self.kernels, list | tuple) else [self.kernels]
        kernels = listed(_kernel(each, data.schema()) for each in given)
        machine = smal("model.MultipleKernel").of(kernels).positive(self._sides()[1])
        return machine.standardize() if flag("standardize", self.standardize) else machine

    def _take_parameters(self, model: Java) -> None:
        self._read_classes(model)
        vectors = model.expansion().vectors()
        self.theta_ = floats(model.theta())
        self.support_ = np.array(vectors.rows(), dtype=np.intp)
        self.dual_coef_ = self._sign * floats(vectors.coefficients())[np.newaxis]
        self.intercept_ = self._sign * np.array([float(model.intercept())])

    def _describe(self, report: Java, model: Java) -> None:
        chosen = getattr(self, "best_params_", {"C": self.C, "p": self.p})
        report.addKernels(model, float(chosen["C"]), float(chosen["p"]))

    def _title(self) -> str:
        return "Multiple kernel classifier"


@dataclass(eq=False, repr=False, kw_only=True)
class KernelClassifierCV(Search, KernelClassifier):
    """A `KernelClassifier` that chooses among lists of `C` and `p` by cross-validation."""

    C: Any = (0.1, 1.0, 10.0)
    tol: float = _SEARCH_TOLERANCE

    def fit(
        self: E,
        X: Table,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        groups: ArrayLike | None = None,
    ) -> E:
        """Chooses a model, and fits it to all the rows. A group's rows stay in one fold."""
        return self._fit(X, y, sample_weight, groups=groups)

    def _candidates(self, data: Java) -> tuple[list[str], list[Java]]:
        return ["C", "p"], []

    def _validation(self, data: Java, sweeps: list[Java], solver: Java) -> Java:
        costs, norms = doubles(numbers("C", self.C)), doubles(numbers("p", self.p))
        return smal("model.Tuning").of(self._machine(data).solver(solver), costs, norms)


def _kernel(given: object, schema: Java) -> Java:
    if isinstance(given, list | tuple) and len(given) == 2:
        columns = given[1] if is_several(given[1]) else [given[1]]
        find, names = features_of("kernels", schema), from_texts(schema.featureNames())
        return _kernel(given[0], schema).on(texts(names[j] for c in columns for j in find(c)))
    kernel = smal("model.Kernel").parse(text("each kernel", given))
    if kernel.isPrecomputed():
        raise ValueError("only the Java library takes precomputed kernels")
    return kernel
