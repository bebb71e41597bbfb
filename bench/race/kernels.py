"""Kernel classifiers: the task, its referee, and libsvm."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist
from sklearn.svm import SVC

from race.referee import Array
from race.task import Attempt, Json, Scores, Task
from race.tuning import Rival, Solve, timed

# Enough for all of libsvm's columns.
CACHE_MEGABYTES = 1_000


@dataclass(frozen=True)
class KernelLearning(Task):
    """With C = 1. A point is the intercept, each row's coefficient, then each kernel's weight."""

    kernels: tuple[str, ...]
    p: float = 1

    def arguments(self) -> list[str]:
        kernels = [f"--kernel={kernel}" for kernel in self.kernels]
        return ["mkl", *self.data.words, *kernels, f"--p={self.p}"]

    def point(self, intercept: float, rows: Array, coefficients: Array, theta: Array) -> Array:
        a = np.zeros(len(self.data.response))
        a[rows] = coefficients
        return np.concatenate([[intercept], a, theta])[None]

    def read(self, answer: Json) -> Array:
        keys = "support_rows", "support_coefficients", "theta"
        return self.point(answer["intercept"], *(answer[key] for key in keys))

    def judge(self, points: Array) -> Scores:
        [point], y = points, self.data.response
        intercept, a, theta = np.split(point, [1, 1 + len(y)])
        scores = theta @ np.array([*self._products(a)])
        objective = a @ scores / 2 + np.maximum(0, 1 - y * (scores + intercept)).sum()
        excess = max(0, float(np.linalg.norm(theta, self.p)) - 1, -theta.min())
        return Scores(np.array([objective]), excess)

    def _products(self, a: Array) -> Iterator[Array]:
        x, support = self.data.features, a != 0
        distances = cdist(x, x[support], "sqeuclidean")
        for kernel in self.kernels:
            if kernel == "linear":
                yield x @ (a @ x)
            else:
                yield np.exp(-gamma(kernel) * distances) @ a[support]


def gamma(kernel: str) -> float:
    return float(kernel.removeprefix("rbf:"))


def _libsvm(task: KernelLearning) -> Solve:
    [kernel] = task.kernels
    x, y = np.array(task.data.features), task.data.response

    def solve(tolerance: float) -> Attempt:
        learner = SVC(gamma=gamma(kernel), tol=tolerance, cache_size=CACHE_MEGABYTES)
        seconds, model = timed(lambda: learner.fit(x, y))
        point = task.point(model.intercept_[0], model.support_, model.dual_coef_[0], np.ones(1))
        return Attempt(seconds, point)

    return solve


LIBSVM = Rival("libsvm", _libsvm, digits=3)
