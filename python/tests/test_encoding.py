"""Text columns become indicators. The oracle is pandas' `get_dummies`."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from sklearn import linear_model

import smal

NAMES = ["site=east", "site=north", "site=süd", "a", "b", "gears=10", "gears=4", "c"]


@pytest.fixture
def frame(rows):
    random = np.random.default_rng(1)
    X = pd.DataFrame(rows[0][:, :3].round(3), columns=list("abc"))
    X.insert(0, "site", random.choice(["north", "süd", "east"], 120))
    X.insert(3, "gears", random.choice([4, 10], 120))
    return X, (rows[1] + 3 * (X.site == "east") - X.gears / 3).round(3).rename("y")


def dummies(X):
    return pd.get_dummies(X, columns=["site", "gears"], prefix_sep="=", dtype=float)[NAMES]


def ridge(**options):
    return smal.Regressor(**{"penalties": {"ridge": 0.1}, "encode": ["site", "gears"]} | options)


@pytest.mark.parametrize(
    ("form", "encode"),
    [
        (lambda X: X, ["site", "gears"]),
        (lambda X: X.astype({"site": object, "gears": float}), [3, "site"]),
        (lambda X: X.astype({"site": "string", "gears": "category"}), True),
        (lambda X: X.assign(site=X.site + " ", gears=X.gears.astype(str), a=X.a.astype("O")), True),
        (lambda X: X.astype({"a": "Float64", "c": pd.SparseDtype(float, 0)}), ["site", "gears"]),
        (lambda X: X.to_numpy(), [0, 3]),
        (lambda X: X.to_numpy().astype(str), [0, 3]),
        (lambda X: X.to_numpy().tolist(), [0, 3]),
    ],
)
def test_every_form_of_text_gives_the_fit_to_dummies(frame, form, encode):
    X, y = frame
    reference = linear_model.Ridge(alpha=12).fit(dummies(X), y)
    model = ridge(encode=encode, tol=1e-10).fit(form(X), y)
    assert_allclose(model.coef_, reference.coef_, atol=1e-4)
    assert model.n_features_in_ == 5
    # These rows lack a level.
    few = X[X.site != "east"]
    expected = reference.predict(dummies(X))[X.site != "east"]
    assert_allclose(pickle.loads(pickle.dumps(model)).predict(form(few)), expected, atol=1e-3)


def test_names_and_precision_are_kept(frame):
    X, y = frame[0].astype(dict.fromkeys("abc", np.float32)), frame[1]
    model = ridge().fit(X, y)
    assert (list(model.feature_names_in_), model.coef_names_) == (list(X.columns), NAMES)
    matrix = model._rows_of(X, None, None, fitting=False).features()
    assert matrix.isSinglePrecision()
    assert [matrix.get(7, j) for j in range(8)] == dummies(X).iloc[7].tolist()


def test_python_makes_no_copy_of_the_numbers(peak_bytes):
    X = pd.DataFrame(np.ones((4000, 1000))).add_prefix("c").assign(c500="text")
    model = smal.Regressor(encode=True)
    model._rows_of(X[:2], None, None, fitting=True)
    peak = peak_bytes(lambda: model._rows_of(X, None, None, fitting=True))
    assert peak < 8 * X.size / 4


def test_columns_must_be_those_of_training(frame):
    X, y = frame
    for model, table in ((ridge(), X), (smal.Regressor(), X[list("abc")])):
        with pytest.raises(ValueError, match="same order"):
            model.fit(table, y).predict(table.iloc[:, ::-1])
        with pytest.raises(ValueError, match="now missing:\n- c"):
            model.predict(table.drop(columns="c"))


def test_text_alone_and_no_text(frame):
    X, y = frame
    means = smal.Regressor(encode="site", tol=1e-10).fit(X[["site"]], y).predict(X[["site"]])
    assert_allclose(means, y.groupby(X.site).transform("mean"), atol=1e-4)
    plain = ridge(encode=False).fit(dummies(X), y).coef_
    for table in (dummies(X), sparse.csr_array(dummies(X).to_numpy())):
        assert_allclose(ridge(encode=True).fit(table, y).coef_, plain, atol=1e-2)


@pytest.mark.parametrize(
    ("options", "zeros"),
    [
        ({"lower": {"site": 0}, "upper": {0: 0, "gears=4": 0}}, [0, 1, 2, 6]),
        ({"budgets": {"group": 0}, "feature_groups": [["site"], [4]]}, [0, 1, 2, 7]),
        ({"budgets": {"l1": 0}, "factors": {"gears": 0, "a": 0}}, [0, 1, 2, 4, 7]),
        ({"constraints": [smal.LinearConstraint("c", np.eye(8)[3], 0, 0)]}, [3]),
    ],
)
def test_a_column_stands_for_its_indicators(frame, options, zeros):
    assert_array_equal(np.flatnonzero(abs(ridge(**options).fit(*frame).coef_) < 1e-5), zeros)


@pytest.mark.parametrize(
    ("estimator", "words"),
    [
        (smal.Regressor(budgets={"l1": 6}), "fit --budget l1=6"),
        (smal.RegressorCV(cv=3, points=5), "cv --folds 3 --points 5"),
        (smal.KernelClassifier(kernels=[("rbf:1", ["site", 1])]), "mkl --kernel rbf:1@site,a"),
    ],
)
def test_encoded_models_pass_both_ways(frame, tmp_path, command, estimator, words):
    X, y = frame
    X, y = X.assign(old=X.b > 0), (y > 4).astype(int)
    data, file, encode = tmp_path / "data.csv", tmp_path / "model.json", ["site", "gears", "old"]
    # R spells truth so, and pandas reads it as Booleans.
    X.assign(y=y, old=np.where(X.old, "TRUE", "FALSE")).to_csv(data, index=False)
    expected = estimator.set_params(encode=encode).fit(X, y).predict(X)
    estimator.save(file)
    printed = json.loads(command("predict", file, data, "--json"))
    assert_allclose(np.array(printed["prediction"], float), expected)

    name, *options = words.split()
    command(name, data, "--target", "y", "--encode", *encode, *options, "--out", file)
    assert_allclose(smal.load(file).predict(pd.read_csv(data).drop(columns="y")), expected)


def test_a_path_keeps_the_encoding(frame, tmp_path):
    X, y = frame
    path = smal.path(ridge(penalties={"ridge": [0.1, 1]}), X, y)
    path.save(tmp_path / "path.json")
    expected = linear_model.Ridge(alpha=12).fit(dummies(X), y).predict(dummies(X))
    for each in (path, smal.load_path(tmp_path / "path.json")):
        assert_allclose(each.at(0.1).predict(X), expected, atol=1e-2)


def test_a_new_level_is_refused_or_has_no_indicator(frame):
    X, y = frame
    model = ridge().fit(X, y)
    new = X.assign(site=X.site.where(X.index != 2, "west"))
    with pytest.raises(ValueError, match=r"row 2, column 'site' of X is 'west'.*'east', 'north'"):
        model.predict(new)
    expected = dummies(new).to_numpy() @ model.coef_ + model.intercept_
    assert_allclose(model.set_params(allow_new_levels=True).predict(new), expected)


@pytest.mark.parametrize(
    ("change", "encode", "words"),
    [
        (lambda X: X, False, "column 'site' .*encode="),
        (lambda X: X, ["gears"], "column 'site' .*encode="),
        (lambda X: X.to_numpy(), [3], "column 0 of X .*encode="),
        (lambda X: X, ["town"], "none of the 5 columns is 'town'"),
        (
            lambda X: X.assign(site=X.site.where(X.index != 9)),
            True,
            "'site' of X is missing in row 9",
        ),
        (lambda X: X.assign(site=X.site.where(X.index != 9)).to_numpy(), True, "missing in row 9"),
        (lambda X: X.assign(c=X.c.where(X.index != 9)), True, "row 9, column 'c' is NaN"),
        (lambda X: X.assign(site=[[1]] * 120), ["site"], "must hold text or numbers"),
        (lambda X: X.rename(columns={"a": "site=east"}), True, "named 'site=east'"),
        (lambda X: X.iloc[:0], True, "must have rows"),
        (lambda X: np.arange(10_001)[:, None], [0], "10001 distinct values"),
        (lambda X: sparse.eye(120, format="csr"), [0], "sparse"),
    ],
)
def test_bad_columns_are_named(frame, change, encode, words):
    with pytest.raises(ValueError, match=words):
        ridge(encode=encode).fit(change(frame[0]), frame[1])


@pytest.mark.parametrize(
    ("cells", "levels"),
    [
        (pd.Series([True, 1, False, 0.0], dtype=object), ["True", "1", "False", "0"]),
        (pd.Series(["e\u0301", "\u00e9", "\ufeffb", "b "]), ["\u00e9", "\u00e9", "b", "b"]),
        (pd.Series(["true", "True", "TRUE", "x"]), ["true", "True", "TRUE", "x"]),
        (pd.Series([0.1, 0.7, 3, 3], dtype="Float32"), ["0.1", "0.7", "3", "3"]),
        (pd.Series([0.1, 0.7, 3, 3], dtype="f4").astype("category"), ["0.1", "0.7", "3", "3"]),
    ],
)
def test_levels_are_those_of_a_file(tmp_path, command, cells, levels):
    X, y = cells.to_frame("k"), pd.Series([1.0, 2, 4, 8])
    model = smal.Regressor(encode="k", tol=1e-10).fit(X, y)
    assert model.coef_names_ == [f"k={level}" for level in sorted(set(levels))]
    means = y.groupby(levels).transform("mean")
    assert_allclose(model.predict(X[::-1])[::-1], means, atol=1e-4)
    model.save(file := tmp_path / "model.json")
    pd.DataFrame({"row": range(4), "k": levels}).to_csv(data := tmp_path / "new.csv", index=False)
    assert_allclose(json.loads(command("predict", file, data, "--json"))["prediction"], means, 1e-4)


def test_a_mask_is_not_read_as_positions(frame):
    mask = [True, False, False, True, False]
    for options in ({"encode": mask}, {"budgets": {"group": 1}, "feature_groups": [mask]}):
        with pytest.raises(ValueError, match=r"none of the 5 \w+ is True"):
            ridge(**options).fit(*frame)
