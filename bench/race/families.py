"""Paths of counts, classes, several targets and survival times, with their referees and rivals."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import log_softmax, softmax, xlogy

from race import r
from race.data import Data, standardized
from race.processes import THREADS
from race.referee import Array
from race.rivals import STEPS
from race.task import Attempt, Json, Scores, Task
from race.tuning import Rival, Solve, timed
from race.workloads import PATH_POINTS, SMALLEST_SIDE, Random, Workload, neighbours

# As deep as glmnet's own path goes on wide data.
RATIO = 100


@dataclass(frozen=True)
class Family:
    """The response y and the scores s have a row for each row of the data."""

    # The name in glmnet.
    name: str
    outputs: int
    draw: Callable[[Random, Array], Array]
    # The sum of the rows' losses.
    loss: Callable[[Array, Array], float]
    # Minus its slopes at the best constant scores.
    residuals: Callable[[Array], Array]
    # The columns of the response file, and the options that name them.
    table: Callable[[Array], dict[str, Array]]
    options: tuple[str, ...]


def _centred(y: Array) -> Array:
    return np.asarray(y - y.mean(0))


def _survival(random: Random, s: Array) -> Array:
    """Exponential times, of which about a third are censored, without ties."""
    event, censoring = random.exponential(np.exp(-2 * s[:, 0])), random.exponential(3, len(s))
    return np.column_stack([np.minimum(event, censoring), event <= censoring])


def _partial_likelihood(y: Array, s: Array) -> float:
    latest = np.argsort(-y[:, 0])
    return float(y[latest, 1] @ (np.logaddexp.accumulate(s[latest, 0]) - s[latest, 0]))


def _martingale_residuals(y: Array) -> Array:
    ranks = np.argsort(np.argsort(y[:, 0]))
    hazard = np.cumsum(y[np.argsort(ranks), 1] / np.arange(len(y), 0, -1))
    return np.asarray(y[:, 1:] - hazard[ranks, None])


POISSON = Family(
    "poisson",
    1,
    lambda random, s: random.poisson(np.exp(1 + s)).astype(float),
    lambda y, s: float((np.exp(s) - y * s + xlogy(y, y) - y).sum()),
    _centred,
    lambda y: {"y": y[:, 0]},
    ("--loss=poisson",),
)

# The response has an indicator for each class.
MULTINOMIAL = Family(
    "multinomial",
    4,
    lambda random, s: random.multinomial(1, softmax(3 * s, 1)).astype(float),
    lambda y, s: -float((y * log_softmax(s, 1)).sum()),
    _centred,
    lambda y: {"y": y.argmax(1).astype(float)},
    ("--loss=multinomial",),
)

TARGETS = Family(
    "mgaussian",
    4,
    lambda random, s: s + random.standard_normal(s.shape) / 3,
    lambda y, s: float(((y - s) ** 2).sum() / 2),
    _centred,
    lambda y: {f"y{k}": column for k, column in enumerate(y.T)},
    ("--targets", "y0", "y1", "y2", "y3"),
)

COX = Family(
    "cox",
    1,
    _survival,
    _partial_likelihood,
    _martingale_residuals,
    lambda y: {"time": y[:, 0], "event": y[:, 1]},
    ("--loss=cox", "--target=time", "--event=event"),
)


@dataclass(frozen=True)
class FamilyPath(Task):
    """An l1 path. A point has each output's intercept, then each feature's for every output."""

    family: Family
    joint: bool
    penalties: Array

    @property
    def size(self) -> int:
        return len(self.penalties)

    def arguments(self) -> list[str]:
        penalties = ",".join(map(repr, self.penalties.tolist()))
        joint = ["--joint"] if self.joint else []
        return ["path", *self.data.words, *self.family.options, *joint, f"--penalty=l1={penalties}"]

    def read(self, answer: Json) -> Array:
        points = np.zeros((len(answer["points"]), *self._shape))
        for point, fit in zip(points, answer["points"], strict=True):
            several = self.family.outputs > 1
            point[0] = list(fit["intercept"].values()) if several else fit["intercept"]
            for k, named in enumerate(
                fit["coefficients"].values() if several else [fit["coefficients"]]
            ):
                for name, value in named.items():
                    point[1 + int(name.removeprefix("x")), k] = value
        return points.reshape(len(points), -1)

    def judge(self, points: Array) -> Scores:
        x, y = self.data.features, self.data.response
        objectives = np.empty(len(points))
        for k, point in enumerate(points.reshape(len(points), *self._shape)):
            used = np.flatnonzero(point[1:].any(1))
            beta = point[1:][used]
            loss = self.family.loss(y, x[:, used] @ beta + point[0]) / len(y)
            objectives[k] = loss + self.penalties[k] * self.sizes(beta).sum()
        return Scores(objectives)

    def nonzeros(self, point: Array) -> int:
        return int(np.count_nonzero(point[self.family.outputs :]))

    def sizes(self, beta: Array) -> Array:
        """Return what the penalty sums, and its dual norm takes the largest of."""
        return np.asarray(np.linalg.norm(beta, axis=1) if self.joint else np.abs(beta))

    @property
    def _shape(self) -> tuple[int, int]:
        return 1 + self.data.features.shape[1], self.family.outputs


def family_path(family: Family, rows: int, columns: int, *, joint: bool = False) -> Workload:
    """The outputs have Gaussian coefficients on the same features, one for every 20 rows."""

    def build(folder: Path, scale: float) -> Task:
        random = np.random.default_rng(0)
        x = neighbours(random, *(max(SMALLEST_SIDE, round(n * scale)) for n in (rows, columns)))
        used = random.permutation(x.shape[1])[: len(x) // 20]
        truth = random.standard_normal((len(used), family.outputs))
        y = family.draw(random, standardized(x[:, used] @ truth))
        np.save(folder / "X.npy", x)
        table, file = family.table(y), folder / "y.csv"
        cells = np.column_stack(list(table.values()))
        np.savetxt(file, cells, "%.17g", ",", header=",".join(table), comments="")
        data = Data(x, y, folder, (str(folder / "X.npy"), f"--response={file}"))
        task = FamilyPath(data, family, joint, np.empty(0))
        largest = task.sizes(x.T @ family.residuals(y) / len(y)).max()
        return replace(task, penalties=largest / np.geomspace(1, RATIO, PATH_POINTS))

    return build


def _completed(points: Array, task: FamilyPath) -> Array:
    """A rival that gives up early is judged by its last point from there on."""
    return np.asarray(points[np.minimum(np.arange(task.size), len(points) - 1)])


def _adelie(task: FamilyPath, threads: int) -> Solve:
    """Its loss is a mean over the outputs too, and its penalty is always joint."""
    import adelie

    x, y, outputs = task.data.by_column(), task.data.response, task.family.outputs
    assert task.joint or outputs == 1
    first, last = (np.ascontiguousarray(y[:, k]) for k in (0, -1))
    families: dict[str, Callable[[], Any]] = {
        "poisson": lambda: adelie.glm.poisson(first),
        "multinomial": lambda: adelie.glm.multinomial(y),
        "mgaussian": lambda: adelie.glm.multigaussian(y),
        "cox": lambda: adelie.glm.cox(np.zeros(len(y)), first, last, tie_method="breslow"),
    }
    matrix, family = adelie.matrix.dense(x, n_threads=threads), families[task.family.name]()

    def solve(tolerance: float) -> Attempt:
        seconds, state = timed(
            lambda: adelie.grpnet(
                matrix,
                family,
                penalty=np.ones(x.shape[1]),
                lmda_path=task.penalties / outputs,
                intercept=task.family is not COX,
                tol=tolerance,
                irls_tol=tolerance,
                max_iters=STEPS,
                early_exit=False,
                n_threads=threads,
                progress_bar=False,
            )
        )
        points = np.column_stack([state.intercepts, state.betas.toarray()])
        return Attempt(seconds, _completed(points, task))

    return solve


def _glmnet(task: FamilyPath) -> Solve:
    run = r.start(
        task.family.name,
        task.data.folder,
        task.data.features,
        y=task.data.response.T,
        penalties=task.penalties,
        joint=task.joint,
    )

    def solve(tolerance: float) -> Attempt:
        seconds, numbers = run(tolerance)
        by_output = numbers.reshape(task.family.outputs, -1, 1 + task.data.features.shape[1])
        points = by_output.transpose(1, 2, 0).reshape(by_output.shape[1], -1)
        return Attempt(seconds, _completed(points, task))

    return solve


GLMNET = Rival("glmnet", _glmnet, 7)
RIVALS = [
    Rival("adelie", partial(_adelie, threads=THREADS), 7),
    Rival("adelie, 1 thread", partial(_adelie, threads=1), 7),
    GLMNET,
]
