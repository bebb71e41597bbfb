"""The cpu backend's products with a matrix, beside those of OpenBLAS and SciPy."""

import json
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median_high
from typing import Any

import numpy as np
from scipy import sparse

from race.contest import Effort
from race.data import Data
from race.processes import BENCH, THREADS, execute
from race.referee import Array
from race.report import Rate
from race.smal import ROUNDING
from race.tuning import timed
from race.workloads import Workload

WIDTHS = (4, 16, 64)

# A product is short, so it is repeated for this share of the time of a solve.
SHARE = 0.25


@dataclass(frozen=True)
class Product:
    """Each way gives the resulting vectors as rows. The fastest of their layouts counts."""

    name: str
    flops: float
    routine: str
    ways: Sequence[Callable[[], Array]]


@dataclass(frozen=True)
class Products:
    workload: Workload

    def __call__(self, folder: Path, effort: Effort) -> Iterator[Rate]:
        data, seconds = self.workload(folder, effort.scale).data, SHARE * effort.seconds
        files = [word for word in data.words if not word.startswith("--index-base")]
        options = [
            f"--seconds={seconds}",
            f"--threads={THREADS}",
            *(f"--vectors={k}" for k in WIDTHS),
        ]
        ours = json.loads(execute(BENCH / "run", "products", *files, *options))
        for product in _products(data):
            theirs = min(_median(way, seconds) for way in product.ways)
            result = np.tril(product.ways[0]()) if product.name == "X'X" else product.ways[0]()
            errors = result @ np.cos(np.arange(result.shape[1])) - ours[product.name]["result"]
            right = np.all(np.abs(errors) <= ROUNDING * np.linalg.norm(result, axis=1))
            yield Rate(
                product.name,
                product.flops / 1e9 / ours[product.name]["seconds"],
                "SciPy" if sparse.issparse(data.features) else f"OpenBLAS {product.routine}",
                product.flops / 1e9 / theirs,
                [] if right else ["wrong product"],
            )


def _products(data: Data) -> Iterator[Product]:
    x = data.features.copy()
    rows, columns = x.shape
    beta = np.sin(np.arange(columns))
    gradient = [lambda: (x.T @ (x @ beta - data.response))[None]]
    yield Product("X'(Xb - y)", 4 * x.size, "gemv", gradient)
    for width in WIDTHS:
        yield Product(f"X B, {width} vectors", 2 * width * x.size, "gemm", _ways(x, width))
        yield Product(f"X'U, {width} vectors", 2 * width * x.size, "gemm", _ways(x.T, width))
    if rows > columns and not sparse.issparse(x):
        yield Product("X'X", rows * columns**2, "syrk", [lambda: x.T @ x])


def _ways(matrix: Any, width: int) -> list[Callable[[], Array]]:
    block = np.sin(np.outer(np.arange(1, width + 1), np.arange(1, matrix.shape[1] + 1)))
    interleaved = block.T.copy()
    return [lambda: (matrix @ interleaved).T, lambda: block @ matrix.T]


def _median(product: Callable[[], Array], seconds: float) -> float:
    product()
    deadline = time.perf_counter() + seconds
    times = [timed(product)[0]]
    while time.perf_counter() < deadline:
        times.append(timed(product)[0])
    return median_high(times)
