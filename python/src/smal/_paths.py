"""A model at each value of one budget or penalty."""

import copy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import clone

from ._arguments import number
from ._arrays import Floats, Table
from ._classification import Classifier
from ._errors import translated
from ._estimator import LinearEstimator, subject
from ._jvm import Java, java, smal
from ._models import Account, Saved
from ._regression import Cox, Regressor
from ._report import File, Report
from ._search import Search
from ._solver import judge, outcome


class Path:
    """The fitted `models` at the `values` of a `measure`, from the tightest to the loosest.

    `role` is "budget" or "penalty". Values that no point can meet are left out.
    """

    status: str | None = None
    proof: str | None = None
    notes: tuple[str, ...] = ()

    def __init__(self, template: LinearEstimator, models: Java) -> None:
        self._template = template
        self._saved = Saved(models, is_path=True)
        self._account = Account()
        self.measure = str(models.measure())
        self.role = str(models.role())
        self.values: Floats = np.array([float(point.value()) for point in models.points()])
        self.models = [self._fitted(float(p.value()), p.model()) for p in models.points()]

    @property
    def coefs(self) -> Floats:
        """The `coef_` of each model."""
        return np.array([model.coef_ for model in self.models])

    @property
    def intercepts(self) -> Floats:
        """The `intercept_` of each model."""
        return np.array([model.intercept_ for model in self.models])

    def at(self, value: float) -> Any:
        """Returns the model at a value. Between points it is interpolated, with no certificate."""
        value = number("value", value)
        with translated():
            return self._fitted(value, self._saved.java.at(value))

    def _fitted(self, value: float, model: Java) -> Any:
        estimator = copy.copy(self._template)
        name = "budgets" if self.role == "budget" else "penalties"
        setattr(estimator, name, estimator._given(name) | {self.measure: value})
        estimator._adopt(model)
        if model.hasSummary():
            account = {"subject": f"{self.measure} {self.role} {value:g}"}
            history = java("java.util.ArrayList")()
            estimator._account = Account(fitted=copy.copy(estimator), history=history, **account)
        return estimator

    def save(self, file: File) -> None:
        """Writes the path's file, which Java, the command line and `smal.load_path` read."""
        self._saved.write(file)

    def report(self) -> Report:
        """Returns the report."""
        parts = (self._account[name] for name in ("subject", "path", "sweep"))
        with translated():
            return Report(str(smal("cli.Report").ofPath(*parts).html()))

    def _repr_html_(self) -> str | None:
        return self.report()._repr_html_() if self._account else None

    def __repr__(self) -> str:
        return f"<Path of {len(self.models)} models along the {self.measure} {self.role}>"


def path(
    estimator: Regressor | Classifier | Cox,
    X: Table,
    y: ArrayLike,
    *,
    sample_weight: ArrayLike | None = None,
    offset: ArrayLike | None = None,
    points: int | None = None,
    depth: float | None = None,
) -> Path:
    """Fits copies of an estimator along the budget or penalty whose value is a list or None.

    None stands for `points` values over a range that is found from the data. If nothing varies,
    an l1 penalty does.
    """
    if not isinstance(estimator, Regressor | Classifier | Cox) or isinstance(estimator, Search):
        raise ValueError(f"a path needs a Regressor, a Classifier or a Cox, not {estimator!r}")
    template = clone(estimator)
    with translated():
        data = template._labelled(X, y, sample_weight, offset, fitting=True)
        (sweep,) = template._sweeps(data.schema(), 1, points, depth)
        regression = template._fixed_part(data)
        found, _ = template._run(lambda s: regression.solver(s).path(data, sweep), many=True)
        judge(found)
        result = Path(template, found.models())
        ending = outcome(found)
        result.status, result.proof = ending["status"], ending["proof"]
        result.notes = tuple(ending["notes"])
        result._account = Account(subject=subject(data), path=found, sweep=sweep)
        return result
