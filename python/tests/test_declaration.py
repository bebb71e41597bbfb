"""The package knows every loss and measure that Java declares."""

import re

import numpy as np

import smal
from smal import _jvm


def test_every_measure_is_fitted(rows):
    names = [str(name) for name in _jvm.smal("model.MeasureKind").names()]
    assert "graph-tv" in names
    for name in names:
        model = smal.Regressor(budgets={name: 1}, feature_groups=[[0, 1]], edges=[(0, 1)])
        assert model.fit(*rows).multipliers_[name] > 0, name


def test_every_loss_has_an_estimator(rows):
    X, y = rows
    counts = 1 + (y > np.median(y))
    for usage in _jvm.smal("model.Loss").names():
        name = re.sub("[A-Z]$", "0.5", str(usage))
        loss = _jvm.smal("model.Loss").parse(name)
        if not loss.hasIntercept():
            model = smal.Cox(ties=name.partition(":")[2] or "breslow")
        elif loss.needsClasses() or loss.scoresEachClass():
            model = smal.Classifier(loss=name)
        else:
            model = smal.Regressor(loss=name)
        assert str(model.fit(X, counts)._saved.java.loss().get()) == name
