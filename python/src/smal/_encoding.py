"""Carries a table whose text columns become indicators. Java names, orders and matches them."""

import re
from itertools import pairwise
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
    data_set,
    from_texts,
    is_plain,
    listed,
    named,
    put_columns,
    require_unmasked,
    texts,
)
from ._jvm import Java, java, smal

#: What to do with a column that is neither numbers nor encoded.
REMEDY = "convert it to numbers, or if it holds categories name it in encode="
_MOST_LISTED = 8
#: The types of pandas whose cells need no look.
_TEXT_TYPES = ("category", "str", "string")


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


def newly_encoded(table: Table, names: list[str] | None, encode: object) -> Java:
    """Returns the rows, with the levels that they have in the columns that `encode` asks for."""
    known = names or from_texts(smal("data.Schema").unnamed(table.shape[1]).featureNames())
    kinds = _kinds(table)
    is_flag = isinstance(encode, bool | np.bool_)
    columns = _text_columns(table, kinds) if is_flag else _listed_columns(encode, known)
    if not columns:
        return data_set(checked(table, remedy=REMEDY), names)
    in_java = named(tuple(known)).featureNames()
    return _encoded(table, kinds, in_java, dict.fromkeys(sorted(columns)), lenient=False)


def encoded_as(schema: Java, table: Table, *, lenient: bool) -> Java:
    """Returns the rows with a model's levels. If `lenient`, another value has no indicator."""
    names = schema.columnNames()
    trained = {int(names.indexOf(each.column())): each for each in schema.encodedColumns()}
    return _encoded(table, _kinds(table), names, dict(sorted(trained.items())), lenient=lenient)


def _listed_columns(encode: object, names: list[str]) -> list[int]:
    found = []
    for column in encode if is_several(encode) else [encode]:
        if isinstance(column, str) and column in names:
            found.append(names.index(column))
        elif isinstance(column, Integral) and 0 <= int(column) < len(names):
            found.append(int(column))
        else:
            raise ValueError(f"encode: none of the {len(names)} columns is {column!r}")
    return found


def _text_columns(table: Table, kinds: list[Any]) -> list[int]:
    """Returns the categorical columns, and those with text in any cell."""
    return [
        j
        for j, kind in enumerate(kinds)
        if kind.kind in "OU"
        and (kind.name in _TEXT_TYPES or any(isinstance(cell, str) for cell in _part(table, j)))
    ]


def _kinds(table: Table) -> list[Any]:
    return table.dtypes.tolist() if hasattr(table, "iloc") else [table.dtype] * table.shape[1]


def _encoded(
    table: Table, kinds: list[Any], names: Java, trained: dict[int, Java], *, lenient: bool
) -> Java:
    """By position and in order, `trained` has each `EncodedColumn`, or None if it is to be made."""
    found = [_levels(str(names.get(j)), _part(table, j), trained[j], lenient) for j in trained]
    schema = smal("data.Schema").encoding(names, listed(column for column, _ in found))
    ends = pairwise([-1, *trained, len(kinds)])
    runs = {range(a + 1, b): set(kinds[a + 1 : b]) for a, b in ends if a + 1 < b}
    single = set().union(*runs.values()) == {np.dtype(np.float32)}
    dtype = np.float32 if single else np.float64
    copy = smal("internal.python.DenseCopy")(len(table), schema.width(), single)
    for run, its_kinds in runs.items():
        place = schema.indexOf(names.get(run.start))
        if all(map(is_plain, its_kinds)):
            put_columns(copy, place, table, run, dtype)
        else:
            part = checked(_part(table, slice(run.start, run.stop)), remedy=REMEDY)
            part = part.toarray() if sparse.issparse(part) else part
            put_columns(copy, place, part, range(len(run)), dtype)
    for column, levels in found:
        copy.putIndicators(schema.featuresOf(column.column())[0], buffer(levels))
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


def _levels(name: str, cells: Table, column: Java, lenient: bool) -> tuple[Java, NDArray[np.int32]]:
    """Returns the encoded column, and each row's place among its levels, or -1."""
    codes, distinct = factorized(f"column {name!r} of X", cells)
    values = texts(map(_spelling, distinct))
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
            codes, distinct = (cells.array if hasattr(cells, "array") else cells).factorize()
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
