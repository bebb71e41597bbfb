"""The estimators behave as scikit-learn's do."""

import pickle

import numpy as np
import pytest
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import smal

KINDS = ("Regressor", "Classifier", "Cox", "NeymanPearson", "KernelClassifier")


@pytest.mark.parametrize("name", [kind + form for kind in KINDS for form in ("", "CV")])
def test_check_estimator_with_the_defaults(name):
    check_estimator(getattr(smal, name)(), on_skip=None)


def test_a_parallel_search_of_a_pipeline_agrees_with_a_serial_one(rows):
    pipeline = make_pipeline(StandardScaler(), smal.Regressor())
    grid = {"regressor__budgets": [{"l1": 1}, {"l1": 6}]}
    serial, parallel = (GridSearchCV(pipeline, grid, cv=2, n_jobs=n).fit(*rows) for n in (1, 2))
    assert parallel.best_params_ == {"regressor__budgets": {"l1": 6}}
    scores = [search.cv_results_["mean_test_score"] for search in (serial, parallel)]
    np.testing.assert_allclose(*scores, rtol=1e-12)


def test_a_pickle_keeps_the_certificate_and_predicts_the_same_bits(rows):
    X, y = rows
    model = smal.RegressorCV(points=5, cv=3).fit(X, y)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(model))))
    assert (copy.gap_, copy.best_params_) == (model.gap_, model.best_params_)
    np.testing.assert_array_equal(copy.predict(X), model.predict(X))
    with pytest.raises(ValueError, match="has no report"):
        copy.report()


def test_numpys_scalars_serve_as_parameters(rows):
    X, y = rows
    given, plain = (
        smal.Regressor(budgets={"l1": kind(3.0)}, lower=kind(0.0)).fit(X, y).coef_
        for kind in (np.array, float)
    )
    np.testing.assert_array_equal(given, plain)
    given, plain = (
        smal.KernelClassifier(kernels=[("linear", column)]).fit(X, y > 5).dual_coef_
        for column in (np.int64(1), [1])
    )
    np.testing.assert_array_equal(given, plain)
