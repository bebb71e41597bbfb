"""Model files, reports, and the examples of the manual."""

import html
import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import smal


@pytest.fixture
def table(rows, tmp_path):
    table = pd.DataFrame(rows[0].round(3), columns=["größe", "<b>", *"cdef"])
    table["y"] = rows[1].round(3)
    table["two"] = np.where(rows[1] > 5, "high", "low")
    table["three"] = np.digitize(rows[1], [4, 7])
    table.to_csv(tmp_path / "data.csv", index=False)
    return table


@pytest.mark.parametrize(
    ("estimator", "target", "words"),
    [
        (smal.Regressor(budgets={"l1": 3}), "y", "fit --budget l1=3"),
        (smal.RegressorCV(cv=3, points=5), "y", "cv --folds 3 --points 5"),
        (smal.Classifier(), "two", "fit --loss logistic --penalty l1=0.01"),
        (smal.Classifier(), "three", "fit --loss multinomial --penalty l1=0.01"),
        (smal.NeymanPearson(protect="low"), "two", "np --protect low --alpha .05 --penalty l1=.01"),
        (smal.KernelClassifier(), "two", "mkl --kernel linear rbf:1"),
    ],
)
def test_models_pass_both_ways(table, tmp_path, command, estimator, target, words):
    X, data, file = table.iloc[:, :6], tmp_path / "data.csv", tmp_path / "model.json"
    expected = estimator.fit(X, table[target]).predict(X)
    estimator.save(file)
    printed = json.loads(command("predict", file, data, "--json"))
    assert_array_equal(np.array(printed["prediction"]).astype(expected.dtype), expected)
    assert printed["metrics"] == pytest.approx(estimator.metrics(X, table[target]))

    name, *options = words.split()
    ignored = {"y", "two", "three"} - {target}
    command(name, data, "--target", target, "--ignore", *ignored, *options, "--out", file)
    loaded = smal.load(file)
    assert list(loaded.feature_names_in_) == list(X.columns)
    assert list(loaded.predict(X)) == pytest.approx(list(expected))


def test_paths_pass_both_ways(table, tmp_path, command):
    X, file = table.iloc[:, :6], tmp_path / "path.json"
    path = smal.path(smal.Regressor(budgets={"l1": [1, 2, 4]}), X, table["y"])
    path.save(file)
    printed = json.loads(command("predict", file, tmp_path / "data.csv", "--at", 3, "--json"))
    for each in (path, smal.load_path(file), pickle.loads(pickle.dumps(path))):
        assert_allclose(each.at(3).predict(X), printed["prediction"])
    with pytest.raises(ValueError, match=r"smal\.load_path"):
        smal.load(file)
    with pytest.raises(FileNotFoundError):
        smal.load(tmp_path / "none.json")


def test_a_problem_file(root, command):
    file = root / "examples/problems/dantzig-selector.json"
    printed = json.loads(command("solve", file, "--json"))
    solution = smal.solve(file)
    assert solution.objective == printed["objective"]
    point = {name: x for name, x in zip(solution.names, solution.point, strict=True) if x}
    assert point == printed["coefficients"]


@pytest.mark.parametrize(
    ("estimator", "target", "words"),
    [
        (smal.Regressor(budgets={"l1": 3}, total=1), "y", "l1 budget"),
        (smal.RegressorCV(cv=3, points=5), "y", "held-out loss"),
        (smal.Classifier(), "three", "multinomial"),
        (smal.Cox(), "y", "Proportional hazards"),
        (smal.NeymanPearsonCV(cv=2, points=3), "two", "protected error"),
        (smal.KernelClassifierCV(cv=2), "two", "Kernel weights"),
    ],
)
def test_a_notebook_shows_the_report(table, estimator, target, words):
    X, y = table.iloc[:, :6], table[target]
    assert "<iframe" not in estimator._repr_mimebundle_()["text/html"]
    frame = estimator.fit(X, y)._repr_mimebundle_()["text/html"]
    page = html.unescape(re.fullmatch(r'<iframe [^<>]* srcdoc="([^"]*)"></iframe>', frame)[1])
    assert words in page
    assert "<td><b>" not in page
    assert "training fit" not in page
    assert "training fit" in estimator.report(X, y).html


def test_other_reports(table):
    X = table.iloc[:, :6]
    path = smal.path(smal.Classifier(), X, table["two"], points=4)
    assert "along the l1 penalty" in path._repr_html_()
    assert "Coefficients" in path.models[-1].report().html
    assert "Holdings" in smal.cvar_portfolio(X, 0.9)._repr_html_()
    assert "Efficient frontier" in smal.cvar_frontier(X, 0.9, 3)._repr_html_()


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples(root, tmp_path, monkeypatch, page):
    (tmp_path / "examples").symlink_to(root / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("".join(re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.S)), names)
    assert names["model"].objective_ == pytest.approx(3.9351, abs=1e-4)
