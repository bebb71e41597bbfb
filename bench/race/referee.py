"""The losses, measures and dual bounds that judge every solver. Each row of an array is a point."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import entr, expit

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Measure:
    """A norm or a seminorm. One with a dual norm gives a duality gap."""

    name: str
    value: Callable[[Array], Array]
    dual: Callable[[Array], Array] | None = None
    group_size: int = 1


def grouped(size: int) -> Measure:
    """Return the sum of the l2 norms of consecutive groups."""

    def norms(beta: Array) -> Array:
        return np.asarray(np.linalg.norm(beta.reshape(len(beta), -1, size), axis=2))

    return Measure("group", lambda b: norms(b).sum(1), lambda g: norms(g).max(1), size)


L1 = Measure("l1", lambda beta: np.abs(beta).sum(1), lambda g: np.abs(g).max(1))
L2 = Measure("l2", lambda beta: np.linalg.norm(beta, axis=1))
TV = Measure("tv", lambda beta: np.abs(np.diff(beta)).sum(1))
MEASURES = {measure.name: measure for measure in (L1, L2, TV)}


@dataclass(frozen=True)
class Loss:
    """Functions of the response y and the scores s or the duals u, row by row of the data."""

    name: str
    value: Callable[[Array, Array], Array]
    # Minus the derivative in s.
    residuals: Callable[[Array, Array], Array]
    # The least of value(y, s) + u s over s.
    dual: Callable[[Array, Array], Array]
    # Nearby duals that sum to zero, as an intercept needs, within the domain of `dual`.
    balanced: Callable[[Array], Array]


def _shrink_the_heavier_sign(duals: Array) -> Array:
    above, below = np.maximum(duals, 0), np.maximum(-duals, 0)
    up, down = above.sum(1, keepdims=True), below.sum(1, keepdims=True)
    return np.asarray(np.minimum(up, down) * (above / up - below / down))


SQUARED = Loss(
    "squared",
    value=lambda y, s: (y - s) ** 2 / 2,
    residuals=lambda y, s: y - s,
    dual=lambda y, u: u * (y - u / 2),
    balanced=lambda u: u - u.mean(1, keepdims=True),
)

# The labels are -1 and 1.
LOGISTIC = Loss(
    "logistic",
    value=lambda y, s: np.logaddexp(0, -y * s),
    residuals=lambda y, s: y * expit(-y * s),
    dual=lambda y, u: entr(y * u) + entr(1 - y * u),
    balanced=_shrink_the_heavier_sign,
)
