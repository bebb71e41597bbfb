"""What a user is told when something is wrong."""

import os
import re

import numpy as np
import pandas as pd
import pytest
from sklearn.exceptions import ConvergenceWarning

import smal
from smal import _jvm


@pytest.mark.parametrize(
    ("estimator", "words"),
    [
        (smal.Regressor(loss="square"), "square"),
        (smal.Regressor(loss="logistic"), "smal.Classifier"),
        (smal.Regressor(loss="cox"), "smal.Cox"),
        (smal.Regressor(budgets={"lasso": 1}), "'l1'"),
        (smal.Regressor(budgets=3), "dictionary"),
        (smal.Regressor(budgets={"l1": -1}), "-1"),
        (smal.Regressor(budgets={"l1": "3"}), "must be a number"),
        (smal.Regressor(budgets={"l1": [1, 2]}), "CV estimators"),
        (smal.Regressor(budgets={"group": 1}), "feature_groups"),
        (smal.Regressor(budgets={"graph-tv": 1}, edges=[(0, 9)]), "features is 9"),
        (smal.Regressor(lower=[0, 0]), "2 values for 6 features"),
        (smal.Regressor(upper={"age": 1}), "'age'"),
        (smal.Regressor(tol=0), "tolerance"),
        (smal.Regressor(backend="gpu"), "gpu"),
        (smal.Regressor(threads=1.5), "whole number"),
        (smal.Regressor(max_seconds=-1), "max_seconds"),
        (
            smal.Regressor(lower=1, constraints=[smal.LinearConstraint("cap", 1, upper=2)]),
            "no point.*cap",
        ),
        (smal.RegressorCV(budgets={"l1": 1}), "nothing varies"),
        (smal.RegressorCV(metric="f1"), "'rmse'"),
        (smal.RegressorCV(cv=1), "folds"),
        (smal.RegressorCV(time_gap=1), "in_order"),
        (smal.Classifier(positive=2), "positive must be one of the classes"),
        (smal.Classifier(loss="multinomial", positive=1), "no positive class"),
        (smal.NeymanPearson(protect="x"), "protect"),
        (smal.NeymanPearson(delta=0.001), "rows"),
        (smal.KernelClassifier(kernels="gauss"), "gauss"),
    ],
)
def test_bad_parameters(rows, estimator, words):
    with pytest.raises(ValueError, match=words) as caught:
        estimator.fit(rows[0], (rows[1] > 5).astype(int))
    assert not re.search(r"--[a-z]|java\.|io\.smal|\n", str(caught.value))
    assert caught.value.__cause__ is None
    assert not hasattr(estimator, "coef_")


def test_bad_cells_are_located(rows):
    X, y = rows
    with pytest.raises(ValueError, match="column 'site'"):
        smal.Regressor().fit(pd.DataFrame({"a": y, "site": pd.Categorical(y > 5)}), y)
    for cell in (pd.NA, "high"):
        with pytest.raises(ValueError, match="column 'dose'"):
            smal.Regressor().fit(pd.DataFrame({"a": y, "dose": [cell, *y[1:]]}), y)
    X[7, 2] = np.nan
    with pytest.raises(ValueError, match="row 7, column 2 is NaN"):
        smal.Regressor().fit(X, y)


def test_rows_count_from_zero():
    X = [[1.0], [2], [-3]]
    with pytest.raises(ValueError, match="but row 0 has -1"):
        smal.Regressor(loss="poisson").fit(X, [-1, 1, 2])
    with pytest.raises(ValueError, match="but row 2 has -3"):
        smal.cvar_portfolio(X, 0.5, prices=True)
    with pytest.raises(ValueError, match=r"^row 1 has the label 'c'"):
        smal.Classifier().fit(X, list("aba")).metrics(X, list("acb"))


@pytest.mark.parametrize("name", ["X", "y", "sample_weight", "offset"])
def test_masked_values_are_not_read(rows, name):
    given = {"X": rows[0], "y": rows[1], "sample_weight": rows[1] ** 2, "offset": rows[1]}
    given[name] = np.ma.masked_greater(given[name], 2)
    with pytest.raises(ValueError, match=f"^{name} has masked values"):
        smal.Regressor().fit(**given)


@pytest.mark.parametrize(
    ("labels", "words"),
    [
        (pd.Series(["a", None, "b"], dtype="string"), "row 1"),
        (pd.Series([True, False, None], dtype="boolean"), "row 2"),
        (["01", "1", "2"], "'01' and '1'"),
        ([2**60, 2**60 + 1, 0], f"{2**60} and {2**60 + 1}"),
    ],
)
def test_bad_labels_are_named(labels, words):
    with pytest.raises(ValueError, match=words):
        smal.Classifier().fit([[0], [1], [2]], labels)


@pytest.mark.parametrize(
    "estimator",
    [
        smal.Regressor(budgets={"l1": 800, "tv": 200}, max_steps=1),
        smal.Regressor(budgets={"l1": 800, "tv": 200}, max_seconds=0),
        smal.Regressor(budgets={"l1": 8}, max_steps=50, schedule=smal.PaperSchedule("constant")),
        smal.RegressorCV(max_seconds=0),
    ],
)
def test_a_short_solve_warns(tecator, estimator):
    with pytest.warns(ConvergenceWarning, match="max_seconds or max_steps"):
        estimator.fit(*tecator)
    assert (estimator.status_, estimator.proof_) == ("limit_reached", None)


def test_no_java(tmp_path, monkeypatch):
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RuntimeError, match=r"^Java was not found; install .* 17 or later.*$"):
        _jvm.library()


@pytest.mark.parametrize(("version", "name"), [("1.8", "8"), ("11", "11")])
def test_an_old_java(tmp_path, monkeypatch, version, name):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/java").write_text(
        f"#!/bin/sh\necho java.specification.version = {version} >&2"
    )
    (tmp_path / "bin/java").chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(RuntimeError, match=f"is Java {name}, which is too old; install"):
        _jvm.library()


def test_nvidias_wheels_are_found(tmp_path, monkeypatch):
    (tmp_path / "nvidia/cublas/lib").mkdir(parents=True)
    monkeypatch.syspath_prepend(tmp_path)
    expected = f"-Dsmal.cuda.path={tmp_path}/nvidia/cublas/lib"
    assert any(option.startswith(expected) for option in _jvm.options())


def test_a_fresh_process_starts_java_late_and_quietly_and_survives_ctrl_c(python):
    program = """
import os, signal, sys, threading, traceback
import jpype, numpy as np, smal
assert not jpype.isJVMStarted()
# A shell's background job inherits an ignored SIGINT, for which Python sets no handler.
signal.signal(signal.SIGINT, signal.default_int_handler)
X = np.random.default_rng(0).normal(size=(200, 50))
print(smal.Regressor().fit(X, X[:, 0]).backend_)

def interrupt():
    main = lambda: traceback.extract_stack(sys._current_frames()[threading.main_thread().ident])
    while not any(frame.name == "_interruptibly" for frame in main()):
        pass
    threading.Event().wait(0.3)
    os.kill(os.getpid(), signal.SIGINT)

threading.Thread(target=interrupt).start()
endless = smal.PaperSchedule("constant", max_epochs=10**6)
try:
    smal.Regressor(budgets={"l1": 0.5}, tol=1e-12, schedule=endless).fit(X, X[:, 0])
except KeyboardInterrupt:
    # This fit waits for the one thread that solves, so it ends only if the endless one did.
    print(smal.Regressor().fit(X, X[:, 0]).status_)
"""
    done = python(program, env=os.environ | {"SMAL_OPTS": "-XX:+UseParallelGC"})
    assert (done.stdout.split(), done.stderr, done.returncode) == (["cpu", "optimal"], "", 0)


def test_a_process_exits_although_another_thread_started_java(python):
    program = """
import threading, smal
fit = lambda: print(smal.Regressor().fit([[0.0], [1], [3]], [0, 1, 2]).status_)
thread = threading.Thread(target=fit)
thread.start()
thread.join()
fit()
"""
    done = python(program)
    assert (done.stdout.split(), done.stderr, done.returncode) == (["optimal"] * 2, "", 0)
