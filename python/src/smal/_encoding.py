"""Carries a table whose text columns become indicators. Java names, orders and matches them."""

import re
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._arguments import is_several
from ._arrays import (
    Table,
    buffer,
    checked,
    dtypes,
    from_texts,
    listed,
    put_columns,
    require_unmasked,
    texts,
)
from ._jvm import Java, java, smal

#: What to do with a column that is neither numbers nor encoded.
REMEDY = "if it holds categories, name it in encode=, or pass encode=True"
_MOST_LISTED = 8


def may_encode(encode: object, table: Table) -> bool:
    """Returns whether the parameter `encode` can ask for any column of a table."""
    if isinstance(encode, bool | np.bool_):
        return bool(encode) and not sparse.issparse(table)
    return len(encode) > 0 if is_several(encode) else encode is not None


def sliceable(table: Table) -> Table:
    """Returns a pandas frame or a two-dimensional array, whose cells may be text."""
    if sparse.issparse(table):
        raise ValueError("the columns of a sparse matrix cannot be encoded")
    require_unmasked("X", table)
    if not hasattr(table, "iloc") and not isinstance(table, np.ndarray):
        table = np.asarray(table, dtype=object)
    if table.ndim != 2 or not table.size:
        raise ValueError(f"X must have rows and columns, not the shape {table.shape}")
    return table if hasattr(table, "iloc") else np.asarray(table)


def chosen(encode: object, table: Table, names: list[str]) -> list[str]:
    """Returns the columns that the parameter `encode` asks for."""
    if isinstance(encode, bool | np.bool_):
        return [names[j] for j in _text_columns(table)]
    found = []
    for column in encode if is_several(encode) else [encode]:
        if isinstance(column, str) and column in names:
            found.append(column)
        elif isinstance(column, Integral) and 0 <= int(column) < len(names):
            found.append(names[int(column)])
        else:
            raise ValueError(f"encode: none of the {len(names)} columns is {column!r}")
    return found


def _text_columns(table: Table) -> list[int]:
    """Returns the categorical columns, and those with text in any cell."""
    kinds = table.dtypes.tolist() if hasattr(table, "iloc") else [table.dtype] * table.shape[1]
    return [
        j
        for j, kind in enumerate(kinds)
        if kind.kind in "OU"
        and (kind.name == "category" or any(isinstance(cell, str) for cell in _part(table, j)))
    ]


def encoded(table: Table, names: list[str], trained: dict[str, Java], *, lenient: bool) -> Java:
    """Returns the rows, with no response.

    `trained` has each encoded column's `EncodedColumn`, or None if its levels are to be found. If
    `lenient`, a value that is not among them has no indicator.
    """
    columns, levels, runs, start = [], {}, {}, 0
    for j in [*(j for j, name in enumerate(names) if name in trained), len(names)]:
        if start < j:
            runs[names[start]] = checked(_part(table, slice(start, j)), remedy=REMEDY)
        if j < len(names):
            column, levels[names[j]] = _levels(names[j], _part(table, j), trained, lenient)
            columns.append(column)
        start = j + 1
    schema = smal("data.Schema").encoding(texts(names), listed(columns))
    single = set().union(*map(dtypes, runs.values())) == {np.dtype(np.float32)}
    copy = smal("internal.python.DenseCopy")(len(table), schema.width(), single)
    for name, run in runs.items():
        put_columns(copy, schema.indexOf(name), run, np.float32 if single else np.float64)
    for name, each in levels.items():
        copy.putIndicators(schema.featuresOf(name)[0], buffer(each))
    try:
        return smal("data.DataSet").of(copy.matrix()).withSchema(schema)
    except java("java.lang.IllegalArgumentException") as error:
        # Java counts the indicators among the columns, so its number gives way to the name.
        features = from_texts(schema.featureNames())
        place = re.sub(
            r"(?<=column )\d+", lambda j: repr(features[int(j[0])]), str(error.getMessage())
        )
        raise ValueError(f"X must have no NaN or infinity, but {place}") from None


def _part(table: Table, columns: int | slice) -> Table:
    return table.iloc[:, columns] if hasattr(table, "iloc") else table[:, columns]


def _levels(
    name: str, cells: Table, trained: dict[str, Java], lenient: bool
) -> tuple[Java, NDArray[np.int32]]:
    """Returns the encoded column, and each row's place among its levels, or -1."""
    codes, distinct = factorized(f"column {name!r} of X", cells)
    values, column = texts(map(_spelling, distinct)), trained[name]
    if column is None:
        most = smal("data.EncodedColumn").MOST_LEVELS
        if len(distinct) > most:
            raise ValueError(
                f"column {name!r} of X has {len(distinct)} distinct values, but at most {most}"
                " can be encoded; drop it if it is an identifier"
            )
        column = smal("data.EncodedColumn").of(name, values)
    places = np.array(smal("internal.python.Conversions").places(column, values), np.int32)[codes]
    if not lenient and places.min() < 0:
        row, known = int(places.argmin()), from_texts(column.levels())
        shown = ", ".join(map(repr, known[:_MOST_LISTED])) + ", ..." * (len(known) > _MOST_LISTED)
        raise ValueError(
            f"row {row}, column {name!r} of X is {distinct[codes[row]]!r}, which was not seen in"
            f" training, where the values were {shown}; allow_new_levels=True gives it no indicator"
        )
    return column, places


def factorized(name: str, cells: Table) -> tuple[NDArray[np.intp], list[Any]]:
    """Returns each cell's place among the distinct ones, and those."""
    try:
        if hasattr(cells, "factorize"):
            codes, distinct = cells.factorize()
            distinct = distinct.tolist()
        else:
            seen: dict[object, int] = {}
            # Times of nanoseconds would be listed as integers.
            each = cells if cells.dtype.kind in "mM" else cells.tolist()
            codes = np.array([seen.setdefault(cell, len(seen)) for cell in each], np.intp)
            distinct = list(seen)
            codes[np.array(list(map(_is_missing, distinct)), bool)[codes]] = -1
    except TypeError as error:
        raise ValueError(f"{name} must hold text or numbers: {error}") from None
    if (codes < 0).any():
        raise ValueError(f"{name} is missing in row {codes.argmin()}; fill it or drop the row")
    return codes, distinct


def _is_missing(cell: object) -> bool:
    # NaN differs from itself, and pandas' NA compares as NA.
    return cell is None or str(cell != cell) != "False"


def _spelling(value: object) -> str:
    """Returns a value as the readers of files give it: trimmed, and 4.0 as 4."""
    if isinstance(value, Real) and not isinstance(value, Integral):
        return str(smal("data.Response").canonical(str(value)))
    return str(value).strip()
