"""Cross-validation, which Java runs over all the folds and candidates in one call."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.model_selection import check_cv

from ._arguments import flag, integer, one_of
from ._arrays import doubles, integers, listed, strings
from ._encoding import factorized
from ._estimator import Estimator, LinearEstimator
from ._jvm import Java, smal
from ._models import Account
from ._solver import constant, judge, outcome, status

_USUAL_FOLDS = 10
#: A survival model is scored within each held-out fold, which therefore needs several events.
_EVENTS_PER_FOLD = 5


@dataclass(eq=False, repr=False, kw_only=True)
class Search(Estimator):
    """Chooses among candidates by their scores on held-out rows."""

    cv: Any = None
    metric: str | None = None
    choose: str = "best"
    in_order: bool = False
    time_gap: int = 0
    random_state: int = 0

    def _candidates(self, data: Java) -> tuple[list[str], list[Java]]:
        """Returns the names of what varies, and its sweeps if it has any."""
        raise NotImplementedError

    def _validation(self, data: Java, sweeps: list[Java], solver: Java) -> Java:
        raise NotImplementedError

    def _solve(self, data: Java, split_arguments: tuple[Any, ...]) -> None:
        if data.rows() == 1:
            raise ValueError("cross-validation needs several rows, but X has 1 sample")
        rule = one_of("choose", self.choose, ("best", "1se"))
        names, sweeps = self._candidates(data)
        folds = self._folds(data, *split_arguments)

        def search(solver: Java) -> Java:
            validation = self._validation(data, sweeps, solver).folds(folds)
            if self.metric is not None:
                validation = validation.scoredBy(constant("metric", self.metric, "model.Metric"))
            return validation.fit(data)

        choice, _ = self._run(search, many=True)
        judge(choice)
        chosen = choice.best() if rule == "best" else choice.oneStandardError()
        trials = list(choice.candidates())
        model = self._take_result(chosen.fit()) if hasattr(chosen, "fit") else chosen.model()
        ending = constant("status", status(choice), "Status")
        metric = choice.criterion().name()
        record = smal("io.ModelFile$Search")
        self._adopt(model, record(ending, metric, chosen.score(), choice.folds(), len(trials)))
        self._set(outcome(choice))
        self.metric_ = str(metric)
        self.best_params_ = dict(zip(names, map(float, chosen.values()), strict=True))
        self.best_score_ = float(chosen.score())
        values = np.array([[float(value) for value in trial.values()] for trial in trials])
        self.cv_results_ = dict(zip(names, values.T, strict=True)) | {
            "score": np.array([float(trial.score()) for trial in trials]),
            "standard_error": np.array([float(trial.standardError()) for trial in trials]),
            "status": np.array([status(trial.model().summary()) for trial in trials]),
        }
        self._keep_account(data, choice=choice, sweeps=sweeps)

    def _folds(self, data: Java, X: Any, y: Any, groups: Any) -> Java:
        kinds = smal("model.Folds")
        in_order, gap = flag("in_order", self.in_order), integer("time_gap", self.time_gap)
        if gap and not in_order:
            raise ValueError("time_gap needs in_order=True")
        if self.cv is not None and not isinstance(self.cv, Integral):
            if in_order:
                raise ValueError("under in_order=True, cv must be a number of folds")
            fold = smal("model.Fold")
            splits = check_cv(self.cv).split(X, y, groups)
            return kinds.of(listed(fold.of(_indices(fit), _indices(held)) for fit, held in splits))
        keys = () if groups is None else (_keys(groups),)
        if in_order:
            folds = kinds.inOrder(*keys, gap)
        else:
            folds = kinds.byGroup(*keys) if keys else kinds.random()
        folds = folds.seed(integer("random_state", self.random_state, bits=64))
        if self.cv is not None:
            return folds.count(integer("cv", self.cv))
        if data.hasEvents() and groups is None:
            affordable = np.count_nonzero(data.events()) // _EVENTS_PER_FOLD
            return folds.count(int(np.clip(affordable, 2, _USUAL_FOLDS)))
        return folds

    def _start_report(self, account: Account) -> Java:
        sweeps = listed(account["sweeps"])
        return smal("cli.Report").ofChoice(
            self._title(), account["subject"], account["choice"], self.choose, sweeps
        )


@dataclass(eq=False, repr=False, kw_only=True)
class LinearSearch(Search, LinearEstimator):
    """Varies one budget or penalty, or a grid of two."""

    points: int | None = None
    depth: float | None = None

    def _candidates(self, data: Java) -> tuple[list[str], list[Java]]:
        sweeps = self._sweeps(data.schema(), 2, self.points, self.depth)
        return [f"{sweep.measure().name()}_{sweep.role()}" for sweep in sweeps], sweeps

    def _validation(self, data: Java, sweeps: list[Java], solver: Java) -> Java:
        return smal("model.CrossValidation").of(self._fixed_part(data).solver(solver), *sweeps)


def _keys(groups: Any) -> Java:
    """Returns each row's group or time."""
    cells: Any = groups if hasattr(groups, "factorize") else np.asarray(groups)
    if cells.ndim != 1:
        raise ValueError(f"groups must have one value for each row, not the shape {cells.shape}")
    codes, distinct = factorized("groups", cells)
    if getattr(cells.dtype, "ordered", False):
        ranks = cells.dtype.categories.get_indexer(distinct)
    elif any(isinstance(key, str) for key in distinct):
        names = strings(map(str, distinct))
        return smal("internal.python.Conversions").labels(names, integers(codes))
    else:
        ranks = _ranks(distinct)
    return smal("data.Response").of(doubles(ranks[codes]))


def _ranks(keys: list[Any]) -> NDArray[np.intp]:
    """As doubles, long integers would merge. As text, times would not sort across zones."""
    try:
        ranks = {key: rank for rank, key in enumerate(sorted(keys))}
    except TypeError as error:
        raise ValueError(f"groups must hold values of one kind: {error}") from None
    return np.array([ranks[key] for key in keys])


def _indices(rows: Any) -> Java:
    rows = np.asarray(rows)
    return integers(np.flatnonzero(rows) if rows.dtype == bool else rows)
