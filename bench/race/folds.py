"""The folds that smal deals by default, so that the rivals hold out the same rows."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

FOLDS = 10


def deal(rows: int) -> NDArray[np.int64]:
    """Return each row's fold: the rows are shuffled with the seed 0, and dealt in turn."""
    order, bits = list(range(rows)), _java_random()
    for last in range(rows - 1, 0, -1):
        chosen = _below(last + 1, bits)
        order[chosen], order[last] = order[last], order[chosen]
    return np.argsort(order) % FOLDS


def _java_random() -> Iterator[int]:
    """Yield 31 bits at a time, as the specification of java.util.Random has them."""
    state = multiplier = 0x5DEECE66D
    while True:
        state = (state * multiplier + 11) % 2**48
        yield state >> 17


def _below(bound: int, bits: Iterator[int]) -> int:
    if bound.bit_count() == 1:
        return bound * next(bits) >> 31
    return next(draw % bound for draw in bits if draw - draw % bound + bound <= 2**31)
