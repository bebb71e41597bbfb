"""Checks of parameters, made before Java would refuse their types."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import TypeGuard

import numpy as np


def number(name: str, value: object) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"{name} must be a number, not {value!r}")
    return float(value)


def integer(name: str, value: object, bits: int = 32) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    if abs(int(value)) >= 2 ** (bits - 1):
        raise ValueError(f"{name} is too large: {value}")
    return int(value)


def is_several(value: object) -> TypeGuard[Collection[object]]:
    """Text is one value, and so is an array of no dimensions."""
    is_scalar = isinstance(value, str) or getattr(value, "ndim", None) == 0
    return isinstance(value, Collection) and not is_scalar


def is_position(value: object, count: int) -> TypeGuard[Integral]:
    """True and False are no positions, or a mask would be read as the first two columns."""
    return isinstance(value, Integral) and not isinstance(value, bool) and 0 <= int(value) < count


def numbers(name: str, value: object) -> list[float]:
    """Returns one number, or each of several."""
    if not is_several(value):
        return [number(name, value)]
    if len(value) == 0:
        raise ValueError(f"{name} has no values")
    if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in "iuf":
        return list(np.asarray(value, np.float64).tolist())
    return [number(f"each value of {name}", each) for each in value]


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{name} must be a string, not {value!r}")
    return str(value)


def one_of(name: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return value


def mapping(name: str, value: object) -> dict[object, object]:
    """Returns the items of a dictionary or a pandas series, or none for None."""
    if value is None:
        return {}
    if not hasattr(value, "items"):
        raise ValueError(f"{name} must be a dictionary, not {value!r}")
    return dict(value.items())
