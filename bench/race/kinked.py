"""Linear models whose loss has a kink: the tasks, quantreg and liblinear."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from race import r
from race.referee import L1, Array
from race.task import Attempt, Scores, Task
from race.tuning import Rival, Solve, timed


@dataclass(frozen=True)
class QuantileRegression(Task):
    """The mean quantile loss, with an intercept and an l1 penalty."""

    tau: float
    penalty: float

    def arguments(self) -> list[str]:
        options = [f"--loss=quantile:{self.tau}", f"--penalty=l1={self.penalty!r}"]
        return ["fit", *self.data.words, *options]

    def judge(self, points: Array) -> Scores:
        residuals = self.data.response - self.data.scores(points)
        losses = np.maximum(self.tau * residuals, (self.tau - 1) * residuals)
        return Scores(losses.mean(1) + self.penalty * L1.value(points[:, 1:]))


@dataclass(frozen=True)
class SupportVectors(Task):
    """The mean hinge loss, with no intercept and the ridge that makes C = 1."""

    def arguments(self) -> list[str]:
        ridge = f"--penalty=ridge={1 / len(self.data.response)!r}"
        return ["fit", *self.data.words, "--loss=hinge", "--no-intercept", ridge]

    def judge(self, points: Array) -> Scores:
        y = self.data.response
        hinges = np.maximum(0, 1 - y * self.data.scores(points)).sum(1)
        return Scores((hinges + (points[:, 1:] ** 2).sum(1) / 2) / len(y))


def _quantreg(task: QuantileRegression) -> Solve:
    data = task.data
    penalty = task.penalty * len(data.response)
    run = r.start(
        "quantreg", data.folder, data.features, y=data.response, tau=task.tau, penalty=penalty
    )

    def solve(tolerance: float) -> Attempt:
        seconds, point = run(tolerance)
        return Attempt(seconds, point[None])

    return solve


def _liblinear(task: SupportVectors) -> Solve:
    from liblinear import liblinearutil as library

    columns = task.data.features.shape[1]
    problem = library.problem(task.data.response, sparse.csr_matrix(task.data.features))

    def solve(tolerance: float) -> Attempt:
        options = library.parameter(f"-q -s 3 -c 1 -e {tolerance}")
        seconds, model = timed(lambda: library.train(problem, options))
        weights, _ = model.get_decfun(model.get_labels().index(1))
        return Attempt(seconds, np.pad(weights, (1, columns - len(weights)))[None])

    return solve


QUANTREG = Rival("quantreg", _quantreg, digits=2)
LIBLINEAR_DUAL = Rival("liblinear", _liblinear, digits=3)
