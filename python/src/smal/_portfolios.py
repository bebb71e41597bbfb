"""Portfolios by their mean return and their CVaR."""

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from ._arguments import flag, integer, number
from ._arrays import Floats, Table, checked, column_names, data_set, floats, from_texts, weighted
from ._errors import translated
from ._estimator import subject
from ._jvm import Java, java, smal
from ._linear import LinearOptions, PerFeature, by_name
from ._models import Account, Saved
from ._problems import Certified
from ._report import File, Report
from ._solver import certificate, judge, optional, outcome


@dataclass(frozen=True, eq=False, kw_only=True)
class Portfolio(Certified):
    """The `holdings` of the `assets`, with their figures on the scenarios."""

    holdings: Floats
    assets: list[str]
    mean_return: float
    cvar: float
    turnover: float | None
    _saved: Saved = field(repr=False)
    _account: Account = field(repr=False)

    def save(self, file: File) -> None:
        """Writes the holdings as a model, whose predictions are the portfolio's returns."""
        self._saved.write(file)

    def report(self) -> Report:
        """Returns the report."""
        account, model = self._account, self._saved.java
        with translated():
            title = f"Portfolio by its {account['risk']}"
            report = smal("cli.Report").ofFit(title, account["subject"], model, account["history"])
            report.addFact("mean return", f"{self.mean_return:.6g}")
            report.addFact("CVaR", f"{self.cvar:.6g}")
            account["options"]._describe_limits(report, model, False)
            return Report(str(report.html()))

    def _repr_html_(self) -> str | None:
        return self.report()._repr_html_() if self._account else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Frontier:
    """The `portfolios` of least CVaR, from the safest to that of greatest return."""

    portfolios: list[Portfolio] = field(repr=False)
    status: str
    proof: str | None
    _account: Account = field(repr=False)

    def report(self) -> Report:
        """Returns the report."""
        parts = (self._account[name] for name in ("subject", "frontier", "risk"))
        with translated():
            return Report(str(smal("cli.Report").ofFrontier(*parts).html()))

    def _repr_html_(self) -> str | None:
        return self.report()._repr_html_() if self._account else None


@dataclass(eq=False, repr=False, kw_only=True)
class _Options(LinearOptions):
    level: float
    limit: float | None = None
    min_return: float | None = None
    holdings: PerFeature | None = None
    turnover: float | None = None
    prices: bool = False
    sample_weight: ArrayLike | None = None

    def statement(self, returns: Table) -> tuple[Java, Java]:
        """Returns the Java estimator and its scenarios."""
        self._require_fixed()
        data = data_set(checked(returns, "returns"), column_names(returns))
        data = weighted(data, self.sample_weight)
        portfolios, level = smal("model.CvarPortfolio"), number("level", self.level)
        if self.limit is None:
            estimator = portfolios.safest(level)
        else:
            estimator = portfolios.of(level, number("limit", self.limit))
        if self.min_return is not None:
            estimator = estimator.returning(number("min_return", self.min_return))
        if (self.holdings is None) != (self.turnover is None):
            raise ValueError("holdings and turnover go together")
        if self.holdings is not None:
            held = by_name("holdings", self.holdings, data.schema())
            estimator = estimator.turnover(held, number("turnover", self.turnover))
        estimator = self._constrained(estimator, data.schema())
        return estimator, portfolios.returnsOf(data) if flag("prices", self.prices) else data

    def account(self, data: Java, **parts: Any) -> Account:
        risk = f"CVaR at level {self.level:g}"
        return Account(options=self, subject=subject(data, "assets"), risk=risk, **parts)


def cvar_portfolio(returns: Table, level: float, **options: Any) -> Portfolio:
    """Minimises CVaR, the mean of the worst `1 - level` share of losses.

    `returns` has a row for each scenario and a column for each asset. With `limit`, the mean return
    is maximised and CVaR is at most that. The other options are `min_return`, `holdings` with
    `turnover`, `prices`, `sample_weight`, and the budgets, constraints and solver options of
    `Regressor`. Holdings are at least 0 and sum to 1, unless `lower` or `total` says otherwise.
    """
    chosen = _Options(level=level, **options)
    with translated():
        estimator, data = chosen.statement(returns)
        result, history = chosen._run(lambda solver: estimator.solver(solver).fit(data))
        judge(result.model().summary(), *_within_reach(result))
        return _portfolio(result, chosen.account(data, history=history))


def cvar_frontier(returns: Table, level: float, points: int = 20, **options: Any) -> Frontier:
    """Finds the least CVaR at evenly spaced returns, with the options of `cvar_portfolio`."""
    chosen, count = _Options(level=level, **options), integer("points", points)
    with translated():
        estimator, data = chosen.statement(returns)
        found, _ = chosen._run(lambda s: estimator.solver(s).frontier(data, count), many=True)
        judge(found, *_within_reach(found.points().get(0)))
        account = chosen.account(data, frontier=found, history=java("java.util.ArrayList")())
        ending = outcome(found)
        return Frontier(
            portfolios=[_portfolio(point, account) for point in found.points()],
            status=ending["status"],
            proof=ending["proof"],
            _account=account,
        )


def _within_reach(result: Java) -> list[str]:
    nearest = {
        "least reachable CVaR": optional(result.leastCvar()),
        "greatest reachable mean return": optional(result.greatestReturn()),
    }
    return [f"the {name} is {value:.6g}" for name, value in nearest.items() if value is not None]


def _portfolio(result: Java, account: Account) -> Portfolio:
    model = result.model()
    return Portfolio(
        holdings=floats(model.coefficients()),
        assets=from_texts(model.schema().featureNames()),
        mean_return=float(result.meanReturn()),
        cvar=float(result.cvar()),
        turnover=optional(result.turnover()),
        _saved=Saved(model),
        _account=account,
        **certificate(model.summary()),
    )
