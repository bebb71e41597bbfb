"""Carries a table whose text columns become indicators. Java names, orders and matches them."""

import re
from bisect import bisect_left, bisect_right
from itertools import groupby, pairwise
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._arguments import is_position, is_several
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
    require_numbers,
    require_unmasked,
    strings,
)
from ._jvm import Java, java, smal

#: Neighbouring columns of one type, and that type. A wide table has few, so they are quick to scan.
Runs: TypeAlias = list[tuple[range, Any]]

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
    runs = _runs(table)
    is_flag = isinstance(encode, bool | np.bool_)
    columns = _text_columns(table, runs) if is_flag else _listed_columns(encode, known)
    if not columns:
        return data_set(checked(table, remedy=REMEDY), names)
    in_java = named(tuple(known)).featureNames()
    return _encoded(table, runs, in_java, dict.fromkeys(sorted(columns)), lenient=False)


def encoded_as(schema: Java, table: Table, *, lenient: bool) -> Java:
    """Returns the rows with a model's levels. If `lenient`, another value has no indicator."""
    names = schema.columnNames()
    trained = {int(names.indexOf(each.column())): each for each in schema.encodedColumns()}
    return _encoded(table, _runs(table), names, dict(sorted(trained.items())), lenient=lenient)


def _listed_columns(encode: object, names: list[str]) -> list[int]:
    found = []
    for column in encode if is_several(encode) else [encode]:
        if isinstance(column, str) and column in names:
            found.append(names.index(column))
        elif is_position(column, len(names)):
            found.append(int(column))
        else:
            raise ValueError(f"encode: none of the {len(names)} columns is {column!r}")
    return found


def _text_columns(table: Table, runs: Runs) -> list[int]:
    """Returns the categorical columns, and those with text in any cell."""
    return [
        j
        for run, kind in runs
        if kind.kind in "OU"
        for j in run
        if kind.name in _TEXT_TYPES or any(isinstance(cell, str) for cell in _part(table, j))
    ]


def _runs(table: Table) -> Runs:
    if not hasattr(table, "iloc"):
        return [(range(table.shape[1]), table.dtype)]
    runs, first = [], 0
    for kind, alike in groupby(table.dtypes.tolist()):
        runs.append((range(first, first := first + len(list(alike))), kind))
    return runs


def _encoded(
    table: Table, runs: Runs, names: Java, trained: dict[int, Java], *, lenient: bool
) -> Java:
    """By position and in order, `trained` has each `EncodedColumn`, or None if it is to be made."""
    found = [_levels(str(names.get(j)), _part(table, j), trained[j], lenient) for j in trained]
    schema = smal("data.Schema").encoding(names, listed(column for column, _ in found))
    ends = pairwise([-1, *trained, table.shape[1]])
    numeric = {range(a + 1, b): _kinds(runs, a + 1, b) for a, b in ends if a + 1 < b}
    single = set().union(*numeric.values()) == {np.dtype(np.float32)}
    dtype = np.float32 if single else np.float64
    copy = smal("internal.python.DenseCopy")(len(table), schema.width(), single)
    for run, kinds in numeric.items():
        place = schema.indexOf(names.get(run.start))
        if all(map(is_plain, kinds)):
            put_columns(copy, place, table, run, dtype)
        else:
            put_columns(copy, place, _numbers(table, run), range(len(run)), dtype)
    for column, levels in found:
        copy.putIndicators(schema, column, buffer(levels))
    try:
        return smal("data.DataSet").of(copy.matrix()).withSchema(schema)
    except java("java.lang.IllegalArgumentException") as error:
        # Java counts the indicators among the columns, so its number gives way to the name.
        features = from_texts(schema.featureNames())
        place = re.sub(
            r"(?<=column )\d+", lambda j: repr(features[int(j[0])]), str(error.getMessage())
        )
        raise ValueError(f"X must have no NaN or infinity, but {place}") from None


def _kinds(runs: Runs, first: int, end: int) -> set[Any]:
    """Returns the types of the columns from `first` up to `end`."""
    low = bisect_right(runs, first, key=lambda run: run[0].stop)
    high = bisect_left(runs, end, key=lambda run: run[0].start)
    return {kind for _, kind in runs[low:high]}


def _numbers(table: Table, run: range) -> Table:
    """Returns columns that need converting, as a dense table of numbers."""
    part = _part(table, slice(run.start, run.stop))
    if hasattr(table, "iloc"):
        part = checked(part, remedy=REMEDY)
        return part.toarray() if sparse.issparse(part) else part
    if part.dtype.kind not in "OU":
        return checked(part)
    require_numbers("X", zip(run, part.T, strict=True), REMEDY)
    return part


def _part(table: Table, columns: int | slice) -> Table:
    return table.iloc[:, columns] if hasattr(table, "iloc") else table[:, columns]


def _levels(name: str, cells: Table, column: Java, lenient: bool) -> tuple[Java, NDArray[np.int32]]:
    """Returns the encoded column, and each row's place among its levels, or -1."""
    codes, distinct = factorized(f"column {name!r} of X", cells)
    if _is_single(cells.dtype):
        # As a double, the 0.1 of a float32 would be spelt with 17 digits.
        distinct = list(np.array(distinct, np.float32))
    conversions, values = smal("internal.python.Conversions"), strings(map(_spelling, distinct))
    if column is None:
        most = smal("data.EncodedColumn").MOST_LEVELS
        if len(distinct) > most:
            raise ValueError(
                f"column {name!r} of X has {len(distinct)} distinct values, but at most {most}"
                " can be encoded; drop it if it is an identifier"
            )
        column = conversions.encoded(name, values)
    places = np.array(conversions.places(column, values), np.int32)[codes]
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
        if hasattr(cells, "factorize") and cells.dtype != object:
            codes, distinct = (cells.array if hasattr(cells, "array") else cells).factorize()
            distinct = distinct.tolist()
        else:
            # The type is part of the key, since True equals 1 but is another level.
            seen: dict[tuple[type, object], int] = {}
            # Times of nanoseconds would be listed as integers.
            each = cells if cells.dtype.kind in "mM" else cells.tolist()
            codes = np.array([seen.setdefault((type(c), c), len(seen)) for c in each], np.intp)
            distinct = [cell for _, cell in seen]
            codes[np.array(list(map(_is_missing, distinct)), bool)[codes]] = -1
    except TypeError as error:
        raise ValueError(f"{name} must hold text or numbers: {error}") from None
    if (codes < 0).any():
        raise ValueError(f"{name} is missing in row {codes.argmin()}; fill it or drop the row")
    return codes, distinct


def _is_single(kind: Any) -> bool:
    """Returns whether a column's values are float32, be they plain, nullable or categories."""
    values = kind.categories.dtype if hasattr(kind, "categories") else kind
    return values.kind == "f" and getattr(values, "itemsize", None) == 4


def _is_missing(cell: object) -> bool:
    # NaN differs from itself, and pandas' NA compares as NA.
    return cell is None or str(cell != cell) != "False"


def _spelling(value: object) -> str:
    """Returns a value as text, and 4.0 as 4."""
    if isinstance(value, Real) and not isinstance(value, Integral):
        return str(smal("data.Response").canonical(str(value)))
    return str(value)
