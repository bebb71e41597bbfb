"""Generated workloads. Each is a function from a folder and a scale to a task."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import signal, sparse
from sklearn.feature_extraction.text import TfidfTransformer

from race.data import Data, standardized
from race.kernels import KernelLearning
from race.kinked import QuantileRegression, SupportVectors
from race.linear import CrossValidation, Denoising, NeymanPearson, Regression
from race.portfolios import Portfolio, cvar
from race.processes import BENCH, execute
from race.referee import L1, LOGISTIC, MEASURES, SQUARED, Array, Loss, Measure
from race.signals import Filtering
from race.task import Task

Workload = Callable[[Path, float], Task]
Model = Callable[[Path, float], Regression]
Random = np.random.Generator

PATH_POINTS = 100
SMALLEST_SIDE = 50


def neighbours(random: Random, rows: int, columns: int) -> Array:
    """Each row is a stationary AR(1) process, whose neighbours correlate by 0.5."""
    shocks = random.standard_normal((rows, columns))
    shocks[:, 0] /= np.sqrt(0.75)
    return standardized(signal.lfilter([1], [1, -0.5], shocks))


def alike(random: Random, rows: int, columns: int) -> Array:
    """All pairs of columns correlate by 0.9."""
    common = 3 * random.standard_normal((rows, 1))
    return standardized(common + random.standard_normal((rows, columns)))


def text(random: Random, rows: int, columns: int) -> Any:
    """Rows of about 90 words, drawn by Zipf's law, as tf-idf. The commonest words come first."""
    ends = np.cumsum(random.lognormal(4.3, 0.6, rows).astype(int).clip(5))
    odds = (10.0 + np.arange(columns)) ** -1.1
    draws = random.choice(columns, ends[-1], p=odds / odds.sum())
    _, words = np.unique(draws, return_inverse=True)
    counts = sparse.csr_matrix((np.ones(len(words)), words, np.r_[0, ends]))
    counts.sum_duplicates()
    return tf_idf(counts)


def tf_idf(counts: Any) -> Any:
    """Weigh the words, and give each row unit length, to six decimals."""
    features = TfidfTransformer(smooth_idf=False, sublinear_tf=True).fit_transform(counts)
    features.data = features.data.round(6)
    return features.sorted_indices()


@dataclass(frozen=True)
class Generated:
    """A model of a few Gaussian coefficients, in whole groups, before its penalty is set."""

    design: Callable[[Random, int, int], Any]
    rows: int
    columns: int
    loss: Loss = SQUARED
    group_size: int = 1
    heavy_tails: bool = False

    def __call__(self, folder: Path, scale: float) -> Regression:
        random, size = np.random.default_rng(0), self.group_size
        rows, columns = (max(SMALLEST_SIDE, round(n * scale)) for n in (self.rows, self.columns))
        features = self.design(random, rows, columns - columns % size)
        truth = np.zeros((features.shape[1] // size, size))
        if sparse.issparse(features):
            among, count = min(rows // 5, len(truth)), rows // 25
        else:
            among, count = len(truth), max(1, min(rows // 10, columns // 5) // size)
        truth[random.permutation(among)[:count]] = random.standard_normal((count, size))
        scores = standardized(features @ truth.ravel())
        if self.loss is LOGISTIC:
            response = np.sign(4 * scores + random.logistic(size=rows))
        else:
            noise = random.standard_t(3, rows) if self.heavy_tails else random.standard_normal(rows)
            response = scores + noise / 3
            response -= response.mean()
        # liblinear has no free intercept, so the problems that it might enter have none.
        intercept = self.loss is SQUARED and not sparse.issparse(features)
        return Regression(Data(features, response).saved(folder), self.loss, intercept)


def fit(model: Model, ratio: float) -> Model:
    """The l1 penalty is the least that zeroes every coefficient, divided by the ratio."""

    def build(folder: Path, scale: float) -> Regression:
        task = model(folder, scale)
        return task.penalised(np.array([task.largest_penalty() / ratio]))

    return build


def path(model: Model, ratio: float, measure: Measure = L1) -> Model:
    """The penalties fall geometrically by the ratio, from the least that zeroes everything."""

    def build(folder: Path, scale: float) -> Regression:
        task = model(folder, scale)
        penalties = task.largest_penalty(measure) / np.geomspace(1, ratio, PATH_POINTS)
        return task.penalised(penalties, measure)

    return build


def cross_validated(model: Model, *, standardize: bool) -> Workload:
    def build(folder: Path, scale: float) -> Task:
        task = model(folder, scale)
        return CrossValidation(task.data, task, standardize)

    return build


def exported(name: str, save: Callable[[Data, Path], Data] | None = None) -> Model:
    """A regression of the Java side, which its own benchmarks share."""

    def build(folder: Path, scale: float) -> Regression:
        data, budgets, _ = _export(name, folder, scale)
        return Regression(save(data, folder) if save else data, budgets=budgets)

    return build


def neyman_pearson(name: str) -> Workload:
    def build(folder: Path, scale: float) -> Task:
        data, budgets, limits = _export(name, folder, scale)
        return NeymanPearson(data, limits["alpha"], budgets)

    return build


def kernel_learning(*kernels: str, p: float = 1) -> Workload:
    """Two noisy classes with a curved boundary, in 4 of 20 columns."""

    def build(folder: Path, scale: float) -> Task:
        random = np.random.default_rng(0)
        x = neighbours(random, max(SMALLEST_SIDE, round(6_000 * scale)), 20)
        boundary = np.sin(2 * x[:, 0]) + x[:, 1] * x[:, 2] + x[:, 3]
        y = np.sign(boundary + 0.5 * random.standard_normal(len(x)))
        return KernelLearning(Data(x, y).saved(folder), kernels, p)

    return build


def quantile(model: Model, ratio: float, tau: float = 0.9) -> Workload:
    """The l1 penalty is the least that zeroes every coefficient, divided by the ratio."""

    def build(folder: Path, scale: float) -> Task:
        data = model(folder, scale).data
        slopes = tau - (data.response < np.quantile(data.response, tau))
        largest = float(abs(slopes @ data.features).max()) / len(slopes)
        return QuantileRegression(data, tau, largest / ratio)

    return build


def support_vectors(model: Model) -> Workload:
    return lambda folder, scale: SupportVectors(model(folder, scale).data)


def portfolio(scenarios: int, assets: int, level: float = 0.95) -> Workload:
    """A fifth of the scenarios are a crisis. The limit is 15% above the CVaR of equal holdings."""

    def build(folder: Path, scale: float) -> Task:
        rows, columns = (max(SMALLEST_SIDE, round(n * scale)) for n in (scenarios, assets))
        calm, crisis = np.split(
            np.random.default_rng(0).standard_normal((rows, columns)), [rows * 4 // 5]
        )
        returns = np.r_[calm + 0.2, 2 * crisis - 0.2]
        limit = 1.15 * cvar(-returns.mean(1), level)
        return Portfolio(Data(returns, np.zeros(rows)).saved(folder), level, limit)

    return build


def steps(random: Random, size: int) -> Array:
    """A level for about every thousand points."""
    knots = np.sort(random.choice(size, 1 + size // 1_000, replace=False))
    return random.standard_normal(len(knots) + 1)[np.searchsorted(knots, np.arange(size))]


def ramps(random: Random, size: int) -> Array:
    """A straight piece for about every thousand points."""
    knots = np.sort(random.choice(size, max(2, size // 1_000), replace=False))
    return np.asarray(np.interp(np.arange(size), knots, random.standard_normal(len(knots))))


def discs(random: Random, size: int) -> Array:
    """A square picture of 40 overlapping discs."""
    side = math.isqrt(size)
    i, j = np.ogrid[:side, :side]
    picture = np.zeros((side, side))
    for row, column, radius, height in random.random((40, 4)) * [side, side, side / 4, 2]:
        picture += (height - 1) * ((i - row) ** 2 + (j - column) ** 2 < radius**2)
    return picture.ravel()


def filtering(
    shape: Callable[[Random, int], Array], size: int, operator: str, weight: float
) -> Workload:
    def build(folder: Path, scale: float) -> Task:
        random = np.random.default_rng(0)
        truth = shape(random, max(SMALLEST_SIDE, round(size * scale)))
        y = truth + 0.3 * random.standard_normal(len(truth))
        return Filtering(Data(sparse.eye(len(y), format="csr"), y, folder), operator, weight)

    return build


def denoising(folder: Path, scale: float) -> Task:
    data, budgets, _ = _export("denoise", folder, scale)
    return Denoising(data, intercept=False, budgets=budgets)


def _export(name: str, folder: Path, scale: float) -> tuple[Data, dict[Measure, Array], Any]:
    execute(BENCH / "run", "export", name, folder, f"--scale={scale}")
    facts = json.loads((folder / "workload.json").read_text())
    budgets = {MEASURES[key]: np.array([value]) for key, value in facts["budgets"].items()}
    if (folder / "X.npy").exists():
        return Data.from_numpy(folder), budgets, facts["limits"]
    values, indices, ends, y = (
        np.load(folder / f"{f}.npy") for f in ("values", "indices", "ends", "y")
    )
    structure = indices.astype(int), np.r_[0, ends].astype(int)
    features = sparse.csr_matrix((values, *structure), (len(y), facts["columns"]))
    return Data(features, y, folder), budgets, facts["limits"]
