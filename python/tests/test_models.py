"""Each option reaches the solver: the oracles are scikit-learn, SciPy and closed forms."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import linprog, minimize
from scipy.stats import binom
from sklearn import linear_model, svm
from sklearn.base import clone
from sklearn.model_selection import KFold, TimeSeriesSplit

import smal


def test_the_lasso_and_its_budget(rows):
    reference = linear_model.Lasso(alpha=0.3, tol=1e-12).fit(*rows)
    model = smal.Regressor(budgets={"l1": np.abs(reference.coef_).sum()}, tol=1e-10).fit(*rows)
    assert_allclose(model.coef_, reference.coef_, atol=1e-5)
    assert model.intercept_ == pytest.approx(reference.intercept_)
    assert model.multipliers_ == {"l1": pytest.approx(0.3, rel=1e-4)}
    assert (model.status_, model.proof_) == ("optimal", "proven")
    least = np.mean((reference.predict(rows[0]) - rows[1]) ** 2) / 2
    assert least * (1 - 1e-8) < model.lower_bound_ <= least * (1 + 1e-12)
    assert model.gap_ <= 1e-10
    size = np.abs(reference.coef_).sum()
    assert model.measures_ == {"l1_budget": (size, pytest.approx(size), True)}


B = np.array([3.0, -2, 0.5, 1])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"penalties": {"ridge": 1}}, B / 2),
        ({"budgets": {"l2": 1}}, B / np.linalg.norm(B)),
        ({"budgets": {"linf": 1}}, [1, -1, 0.5, 1]),
        ({"budgets": {"tv": 0}}, [0.625] * 4),
        ({"budgets": {"trend": 0}}, np.polyval(np.polyfit(range(4), B, 1), range(4))),
        ({"penalties": {"glmnet": 1}, "l1_ratio": 0.75}, [1.8, -1, 0, 0.2]),
        ({"penalties": {"elastic-net": 1}, "mix": 0}, [2, -1, 0, 0]),
        ({"budgets": {"group": 0}, "feature_groups": {"g": ["a", 2]}}, [0, -2, 0, 1]),
        ({"budgets": {"graph-tv": 0}, "edges": [("a", "d")]}, [2, -2, 0.5, 2]),
        ({"penalties": {"l1": 1}, "factors": {"a": 0}}, [3, -1, 0, 0]),
        ({"penalties": {"l1": 1, "ridge": 1}, "factors": {"l1": [0, 1, 1, 1]}}, [1.5, -0.5, 0, 0]),
        ({"lower": 0, "upper": {"a": 1}}, [1, 0, 0.5, 1]),
        ({"total": 6.5}, B + 1),
        ({"constraints": [smal.LinearConstraint("c", {"a": 1, 3: 1}, upper=2)]}, [2, -2, 0.5, 0]),
    ],
)
def test_measures_and_constraints_on_orthogonal_columns(options, expected):
    X = pd.DataFrame(2 * np.eye(4), columns=list("abcd"))
    model = smal.Regressor(fit_intercept=False, tol=1e-9, **options).fit(X, 2 * B)
    assert_allclose(model.coef_, expected, atol=1e-3)


def test_standardizing(rows):
    X, y = rows[0] * [1, 10, 1, 1, 0.1, 1], rows[1]
    reference = linear_model.Lasso(alpha=0.3, tol=1e-12).fit(X / X.std(0), y)
    model = smal.Regressor(penalties={"l1": 0.3}, standardize=True, tol=1e-10).fit(X, y)
    assert_allclose(model.coef_ * X.std(0), reference.coef_, atol=1e-4)


def test_joint_targets(rows):
    X, Y = rows[0], np.column_stack([rows[1], rows[1] ** 2 / 10])
    reference = linear_model.MultiTaskLasso(alpha=0.4, tol=1e-12).fit(X, Y)
    model = smal.Regressor(penalties={"l1": 0.4}, joint=True, tol=1e-10).fit(X, Y)
    assert_allclose(model.predict(X), reference.predict(X), atol=1e-3)


def test_counts_over_exposures(rows):
    X, exposure = rows[0], np.linspace(1, 3, 120)
    counts = np.random.default_rng(1).poisson(exposure * np.exp(X[:, 0] / 2))
    reference = linear_model.PoissonRegressor(alpha=0, tol=1e-10)
    reference.fit(X, counts / exposure, sample_weight=exposure)
    model = smal.Regressor(loss="poisson", tol=1e-10).fit(X, counts, offset=np.log(exposure))
    assert_allclose(model.predict(X, np.log(exposure)), exposure * reference.predict(X), rtol=1e-4)
    with pytest.raises(ValueError, match="offset="):
        model.predict(X)


@pytest.mark.parametrize("labels", [["10", "9"], [False, True], ["10", "9", "100"], [7, -1, 3]])
def test_classes_in_any_order(rows, labels):
    X, y = rows[0], np.take(labels, np.digitize(rows[1], [4, 7][: len(labels) - 1]))
    reference = linear_model.LogisticRegression(C=1 / 12, tol=1e-10).fit(X, y)
    model = smal.Classifier(penalties={"ridge": 0.1}, tol=1e-10).fit(X, y)
    assert_allclose(model.coef_, reference.coef_, atol=1e-4)
    assert_allclose(model.predict_proba(X), reference.predict_proba(X), atol=1e-4)
    assert_array_equal(model.predict(X), reference.predict(X))


def test_the_automatic_penalty_yields_to_a_budget(rows):
    X, y = rows[0], rows[1] > 5
    explicit = smal.Classifier(penalties={"l1": 0.01}).fit(X, y)
    assert_array_equal(smal.Classifier().fit(X, y).coef_, explicit.coef_)
    free = smal.Classifier(penalties=None).fit(X, y).objective_
    assert smal.Classifier(budgets={"l2": 1e3}).fit(X, y).objective_ == pytest.approx(free, 1e-5)


def test_survival_in_each_form(rows):
    X, times, events = rows[0], np.exp(-rows[1] / 3), np.arange(120) % 4 > 0
    at_risk = times >= times[:, None]
    reference = minimize(
        lambda b: (np.log(at_risk @ np.exp(X @ b)) - X @ b)[events].sum(), X[0] * 0
    )
    frame = pd.DataFrame({"time": times, "died": events})
    for y in (frame, frame.to_numpy(float), np.rec.fromarrays([events, times])):
        model = smal.Cox(penalties=None, tol=1e-10).fit(X, y)
        assert_allclose(model.coef_, reference.x, atol=1e-3)
        assert model.score(X, y) > 0.85


@pytest.mark.parametrize("protect", ["high", "low"])
def test_neyman_pearson_protects_the_named_class(rows, protect):
    X, y = rows[0][:, :2], np.where(rows[1] > 5, "high", "low")
    model = smal.NeymanPearson(protect=protect, alpha=0.1, match_error_rate=True).fit(X, y)
    scores = (X @ model.coef_[0] + model.intercept_)[y == protect]
    margins = scores if protect == "low" else -scores
    assert np.maximum(0, 1 - margins).mean() == pytest.approx(0.1, rel=1e-4)
    error = np.mean(model.predict(X)[y == protect] != protect)
    assert 0.07 < error <= 0.1
    assert model.protected_error_ == pytest.approx(error)


@pytest.mark.parametrize(
    ("estimator", "name", "classes"),
    [
        (smal.Classifier(), "positive", ["not 1", "1"]),
        (smal.ClassifierCV(cv=2, points=3), "positive", ["not 1", "1"]),
        (smal.KernelClassifier(), "positive", ["not 1", "1"]),
        (smal.NeymanPearson(alpha=0.5), "protect", ["1", "not 1"]),
    ],
)
def test_one_class_against_the_rest(rows, tmp_path, estimator, name, classes):
    X, y = rows[0], np.array([0, 2, 1])[np.digitize(rows[1], [4, 7])]
    two = np.where(y == 1, "1", "not 1")
    expected = clone(estimator).set_params(**{name: "1"}).fit(X, two).predict(X)
    estimator.set_params(**{name: 1}).fit(X, y).save(tmp_path / "model.json")
    for model in (estimator, smal.load(tmp_path / "model.json")):
        assert list(model.classes_) == classes
        assert_array_equal(model.predict(X), expected)
        assert_array_equal(model.decision_function(X) > 0, expected == classes[1])
        assert model.score(X, y) == np.mean(expected == two) > 0.8


@pytest.mark.parametrize("positive", [False, True])
def test_limits_hold_for_coef_whichever_class_is_positive(rows, positive):
    X, y = rows[0], rows[1] > 5
    row = smal.LinearConstraint("c", {2: 1, 3: 1}, lower=0.5)
    limits = {"lower": {1: -0.2}, "upper": 1, "total": 1, "constraints": [row]}
    model = smal.Classifier(penalties=None, positive=positive, tol=1e-10, **limits).fit(X, y)
    reference = minimize(
        lambda b: np.logaddexp(0, (1 - 2 * y) * (X @ b[:6] + b[6])).mean(),
        np.zeros(7),
        bounds=[(-0.2 if j == 1 else None, 1 if j < 6 else None) for j in range(7)],
        constraints=[
            {"type": "eq", "fun": lambda b: b[:6].sum() - 1},
            {"type": "ineq", "fun": lambda b: b[2] + b[3] - 0.5},
        ],
        tol=1e-12,
    )
    assert_allclose(model.coef_[0], reference.x[:6], atol=1e-3)
    moved = clone(model).set_params(total=1.001).fit(X, y)
    fall = (model.objective_ - moved.objective_) / 0.001
    assert model.multipliers_["sum"] == pytest.approx(fall, rel=0.02)


def test_held_out_rows_set_the_threshold(rows):
    y = np.arange(120) < 60
    model = smal.NeymanPearson(alpha=0.2, delta=0.1).fit(rows[0], y)
    rank = next(k for k in range(1, 31) if binom.sf(k - 1, 30, 0.8) <= 0.1)
    assert model.held_out_ == (30, rank, pytest.approx(1 - rank / 30))


def test_one_kernel_on_some_columns_is_libsvm(rows):
    X, y = rows[0], rows[1] > 5
    reference = svm.SVC(C=2, gamma=0.5, tol=1e-8).fit(X[:, :2], y)
    model = smal.KernelClassifier(kernels=[("rbf:0.5", [0, 1])], C=2).fit(X, y)
    assert_allclose(model.decision_function(X), reference.decision_function(X[:, :2]), atol=2e-3)


def test_cross_validation_on_given_folds(rows):
    alphas = [1, 0.3, 0.1, 0.01]
    reference = linear_model.LassoCV(alphas=alphas, cv=KFold(4), tol=1e-12).fit(*rows)
    model = smal.RegressorCV(penalties={"l1": alphas}, cv=KFold(4), metric="mse").fit(*rows)
    assert_allclose(model.cv_results_["score"], reference.mse_path_.mean(1), rtol=1e-3)
    assert model.best_params_ == {"l1_penalty": reference.alpha_}


def test_groups_stay_in_one_fold():
    groups = np.repeat(np.arange(12), 6)
    X, y = np.eye(12)[groups], np.random.default_rng(0).normal(size=12)[groups]
    search = smal.RegressorCV(penalties={"ridge": [1e-3, 1e-4]}, cv=3, metric="mse")
    assert (
        search.fit(X, y).best_score_ < 0.2 * y.var() < search.fit(X, y, groups=groups).best_score_
    )


def test_folds_in_time_order(rows):
    X, y = rows
    search = smal.RegressorCV(penalties={"l1": [1, 0.1]}, cv=3, in_order=True, time_gap=2)
    plain = clone(search).set_params(in_order=False, time_gap=0)
    expected = plain.set_params(cv=TimeSeriesSplit(3, gap=2)).fit(X, y).cv_results_["score"]
    assert_allclose(search.fit(X, y).cv_results_["score"], expected, rtol=1e-4)
    # Two rows share each day, and the rows are out of order.
    days = pd.Series(pd.date_range("2024-01-01", periods=60).repeat(2))
    order = np.random.default_rng(0).permutation(120)
    # In these hours the clocks go back.
    minutes = pd.date_range("2024-10-27", periods=60, freq="5min", tz="Europe/London")
    for times in (
        days[order],
        days.to_numpy("M8[ns]")[order],
        order // 2,
        order // 2 + 2**62,
        minutes[order // 2],
        pd.to_timedelta(order // 2, "D"),
        pd.Categorical.from_codes(order // 2, [f"week {k}" for k in range(60)], ordered=True),
    ):
        search.set_params(time_gap=1).fit(X[order], y[order], groups=times)
        assert_allclose(search.cv_results_["score"], expected, rtol=1e-4)


def test_crossed_bounds_are_quoted_as_they_were_given(rows):
    X, y = rows
    with pytest.raises(ValueError, match="lower bound 2 and the upper bound 1 of 'x3'"):
        smal.NeymanPearson(protect=True, lower={3: 2}, upper=1).fit(X, y > 5)


def test_a_path(rows):
    X, y = rows
    path = smal.path(smal.Regressor(fit_intercept=False, tol=1e-10), X, y, points=8)
    _, expected, _ = linear_model.lasso_path(X, y, alphas=path.values, tol=1e-12)
    assert_allclose(path.coefs, expected.T, atol=1e-4)
    assert path.models[3].penalties == {"l1": path.values[3]}
    assert_allclose(path.at(path.values[2:4].mean()).coef_, path.coefs[2:4].mean(0))


def test_portfolios(rows):
    returns = rows[0][:, :4] + [0.1, 0.2, 0.3, 0.4]
    cost = np.r_[np.zeros(4), 1, np.full(120, 1 / 12)]
    tail = np.c_[-returns, -np.ones(120), -np.eye(120)]
    bounds = [(0, None)] * 4 + [(None, None)] + [(0, None)] * 120
    least = linprog(cost, tail, np.zeros(120), [np.arange(125) < 4], [1], bounds).fun
    assert smal.cvar_portfolio(returns, 0.9).cvar == pytest.approx(least, rel=1e-5)
    frontier = smal.cvar_frontier(returns, 0.9, 3).portfolios
    assert frontier[0].cvar == pytest.approx(least, rel=1e-5)
    assert frontier[-1].mean_return == pytest.approx(returns.mean(0).max(), rel=1e-5)
    held = smal.cvar_portfolio(returns, 0.9, holdings=[1, 0, 0, 0], turnover=0.2)
    assert held.holdings[0] == pytest.approx(0.9, abs=1e-5)
    with pytest.raises(smal.InfeasibleError, match=f"least reachable CVaR is {str(least)[:5]}"):
        smal.cvar_portfolio(returns, 0.9, limit=least / 2)
