"""Carries arrays, sparse matrices and data frames into Java, with one copy."""

import ctypes
from collections.abc import Iterable
from typing import Any, TypeAlias

import jpype
import jpype.nio
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from sklearn.utils import check_array

from ._jvm import Java, java, smal, start

#: Rows of features: an array, a SciPy sparse matrix or a data frame.
Table: TypeAlias = Any
Floats: TypeAlias = NDArray[np.float64]

#: The cells that cross at once. A block that needs converting is the only other storage.
_BLOCK = 1 << 18
#: Columns cross at least so many at once, so that each line of the cache is written once.
_LEAST_COLUMNS = 8
#: The most doubles that a Java buffer can span.
_BUFFER = (1 << 28) - 1


def doubles(values: ArrayLike) -> Java:
    start()
    return jpype.JDouble[:](np.ascontiguousarray(values, dtype=np.float64))


def integers(values: ArrayLike) -> Java:
    start()
    return jpype.JInt[:](np.ascontiguousarray(values))


def strings(values: Iterable[str]) -> Java:
    start()
    each = list(values)
    joined = "\0".join(each)
    if joined.count("\0") != len(each) - 1:
        return jpype.JString[:](each)
    # One long string crosses far faster than many short ones.
    return jpype.JString(joined).split("\0", -1)


def listed(items: Iterable[Java]) -> Java:
    return java("java.util.ArrayList")(list(items))


def floats(array: Java) -> Floats:
    """Returns a copy of a Java array."""
    return np.array(array, dtype=np.float64)


def vector(name: str, values: ArrayLike, rows: int) -> Floats:
    """Returns a finite number for each row."""
    require_unmasked(name, values)
    if np.ndim(np.asarray(values)) == 0:
        values = np.full(rows, values)
    array: Floats = check_array(values, ensure_2d=False, dtype=np.float64, input_name=name)
    if array.shape != (rows,):
        raise ValueError(f"{name} must have the shape ({rows},), not {array.shape}")
    return array


def column_names(table: Table) -> list[str] | None:
    """Returns a frame's column names, if they are all text, as scikit-learn does."""
    names = list(getattr(table, "columns", ()))
    return names if names and all(isinstance(name, str) for name in names) else None


def checked(table: Table, name: str = "X") -> Table:
    """Returns a table of numbers, without a copy if it is one. Java checks that they are finite."""
    require_unmasked(name, table)
    if hasattr(table, "iloc") and table.ndim == 2 and table.size:
        kinds = set(table.dtypes)
        for kind in kinds:
            if kind.kind not in "biuf" and kind != np.dtype(object):
                column = next(c for c, each in table.dtypes.items() if each is kind or each == kind)
                raise ValueError(f"column {column!r} of {name} is {kind}; encode it as numbers")
        is_sparse = all(hasattr(kind, "fill_value") for kind in kinds)
        if all(kind.kind in "biuf" for kind in kinds) and not is_sparse:
            return table
        _require_numbers(name, table)
    table = check_array(table, accept_sparse=True, ensure_all_finite=False, input_name=name)
    if table.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold numbers, not {table.dtype}")
    return table


def _require_numbers(name: str, frame: Table) -> None:
    """Names a column of Python objects that are not all numbers."""
    for column, cells in frame.select_dtypes(object).items():
        try:
            np.asarray(cells, np.float64)
        except (TypeError, ValueError) as error:
            raise ValueError(f"column {column!r} of {name} must hold numbers: {error}") from None


def require_unmasked(name: str, values: object) -> None:
    """A conversion would drop the mask, and read the values under it."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values; fill them or drop their rows")


def matrix(table: Table, name: str = "X") -> Java:
    """Copies a checked table."""
    try:
        return _sparse(table) if sparse.issparse(table) else _dense(table)
    except java("java.lang.IllegalArgumentException") as error:
        raise ValueError(f"{name} must have no NaN or infinity, but {error.getMessage()}") from None


def _dense(table: Table) -> Java:
    rows, columns = table.shape
    is_frame = hasattr(table, "iloc")
    single = all(kind == np.float32 for kind in (set(table.dtypes) if is_frame else [table.dtype]))
    dtype = np.float32 if single else np.float64
    copy = smal("internal.python.DenseCopy")(rows, columns, single)
    if is_frame or abs(table.strides[0]) < abs(table.strides[1]):
        width = max(1, min(max(_LEAST_COLUMNS, _BLOCK // rows), _BUFFER // rows))
        for first in range(0, columns, width):
            part = slice(first, first + width)
            source = table.iloc[:, part].to_numpy(dtype) if is_frame else table[:, part]
            block = np.asfortranarray(source, dtype)
            copy.putColumns(first, block.shape[1], _buffer(block))
    else:
        height = max(1, _BLOCK // columns)
        for first in range(0, rows, height):
            block = np.ascontiguousarray(table[first : first + height], dtype)
            copy.putRows(first, len(block), _buffer(block))
    return copy.matrix()


def _sparse(table: Table) -> Java:
    if max(table.nnz, *table.shape) >= 2**31:
        raise ValueError("a sparse matrix must have fewer than 2**31 rows, columns and entries")
    if table.format == "csc" and table.has_canonical_format and 0 < table.nnz <= _BUFFER:
        single = table.dtype == np.float32
        indices = np.ascontiguousarray(table.indices[: table.nnz], np.int32)
        values = np.ascontiguousarray(table.data[: table.nnz], np.float32 if single else np.float64)
        return smal("internal.python.Conversions").fromColumns(
            table.shape[0], integers(table.indptr), _buffer(indices), _buffer(values), single
        )
    table = table.tocsr()
    if not table.has_canonical_format:
        table = table.copy()
        table.sum_duplicates()
    # JPype widens every type but the long double as it copies.
    entries = table.data.astype(np.float64) if table.dtype == np.longdouble else table.data
    return smal("matrix.SparseMatrix").of(
        table.shape[1],
        integers(table.indptr),
        integers(table.indices),
        jpype.JDouble[:](np.ascontiguousarray(entries)),
    )


def _buffer(block: NDArray[Any]) -> Java:
    """Returns a view of a contiguous array, even a read-only one. The caller keeps it alive."""
    memory = (ctypes.c_char * block.nbytes).from_address(block.ctypes.data)
    return jpype.nio.convertToDirectBuffer(memory)


def data_set(table: Table, names: Iterable[str] | None, weights: ArrayLike | None) -> Java:
    """Returns the rows of a checked table, with no response."""
    data = smal("data.DataSet").of(matrix(table))
    if names is not None:
        data = data.withFeatureNames(java("java.util.Arrays").asList(strings(map(str, names))))
    if weights is not None:
        each = vector("sample_weight", weights, table.shape[0])
        if not each.any():
            raise ValueError("every sample_weight is zero")
        data = data.withWeights(doubles(each))
    return data
