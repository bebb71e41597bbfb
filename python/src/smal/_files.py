"""Reads the model files of Python, Java and the command line."""

from typing import Any

import numpy as np

from ._arrays import from_texts
from ._classification import Classifier
from ._jvm import Java, smal
from ._kernels import KernelClassifier
from ._models import Saved
from ._paths import Path
from ._regression import Cox, Regressor
from ._report import File


def load(file: File) -> Any:
    """Returns a fitted `Regressor`, `Classifier`, `Cox` or `KernelClassifier`.

    It predicts as the saved model did. A file holds no budgets or penalties to fit again with.
    """
    model = Saved.read(file).java
    estimator = _estimator_of(model)
    estimator._adopt(model)
    return estimator


def load_path(file: File) -> Path:
    """Returns the models of a saved path."""
    models = Saved.read(file, is_path=True).java
    return Path(_estimator_of(models.points().get(0).model()), models)


def _estimator_of(model: Java) -> Any:
    loss = str(model.loss().get().name()) if model.loss().isPresent() else None
    estimator: Any
    if isinstance(model, smal("model.KernelModel")):
        estimator = KernelClassifier(
            kernels=[str(kernel.name()) for kernel in model.expansion().kernels()],
            standardize=bool(model.standardization().isPresent()),
        )
    elif model.classes().isPresent() or loss == "multinomial":
        estimator = Classifier(loss=loss or "hinge")
    elif loss in ("cox", "cox:efron"):
        estimator = Cox(ties="breslow" if loss == "cox" else "efron")
    else:
        estimator = Regressor(loss=loss or "squared")
    schema = model.schema()
    encoded = [str(column.column()) for column in schema.encodedColumns()]
    estimator.encode = encoded or False
    estimator.n_features_in_ = int(schema.columnNames().size())
    if schema.isNamed():
        estimator.feature_names_in_ = np.array(from_texts(schema.columnNames()), dtype=object)
    return estimator
