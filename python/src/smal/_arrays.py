"""Carries arrays, sparse matrices and data frames into Java, with one copy."""

import ctypes
import functools
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import jpype
import jpype.nio
import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray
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


def texts(values: Iterable[str]) -> Java:
    return java("java.util.Arrays").asList(strings(values))


@functools.lru_cache(maxsize=1)
def named(names: tuple[str, ...]) -> Java:
    """Returns the schema of these features. It is kept, as fits tend to follow on one frame."""
    return smal("data.Schema").named(texts(names))


def from_texts(values: Java) -> list[str]:
    """Returns a copy of a Java list of strings."""
    each = str(java("java.lang.String").join("\0", values)).split("\0")
    return each if len(each) == values.size() else list(map(str, values))


def listed(items: Iterable[Java]) -> Java:
    return java("java.util.Arrays").asList(java("java.lang.Object")[:](list(items)))


def floats(array: Java) -> Floats:
    """Returns a copy of a Java array."""
    return np.array(array, dtype=np.float64)


def vector(name: str, values: ArrayLike, rows: int) -> Floats:
    """Returns a finite number for each row."""
    require_unmasked(name, values)
    if np.ndim(np.asarray(values)) == 0:
        values = np.full(rows, values)
    array = finite(name, values)
    if array.shape != (rows,):
        raise ValueError(f"{name} must have the shape ({rows},), not {array.shape}")
    return array


def column_names(table: Table) -> list[str] | None:
    """Returns a frame's column names, if they are all text, as scikit-learn does."""
    labels = getattr(table, "columns", ())
    names = labels.tolist() if hasattr(labels, "tolist") else list(labels)
    return names if names and all(issubclass(kind, str) for kind in set(map(type, names))) else None


def is_plain(kind: object) -> bool:
    """Returns whether a type is one of NumPy's own for real numbers, which need no conversion."""
    return isinstance(kind, np.dtype) and kind.kind in "biuf"


def finite(name: str, values: ArrayLike) -> Floats:
    """Returns finite numbers, in one or two dimensions. scikit-learn words what is wrong."""
    if is_plain(getattr(values, "dtype", None)) and not sparse.issparse(values):
        plain = np.asarray(values, np.float64)
        if plain.ndim == 1 and plain.size and np.isfinite(plain).all():
            return plain
    array: Floats = check_array(values, ensure_2d=False, dtype=np.float64, input_name=name)
    return array


def dtypes(table: Table) -> set[Any]:
    """Returns the types of a dense table's columns."""
    return set(table.dtypes.tolist()) if hasattr(table, "iloc") else {table.dtype}


def checked(table: Table, name: str = "X", remedy: str = "convert it to numbers") -> Table:
    """Returns a table of numbers, without a copy if it is one. Java checks that they are finite."""
    if type(table) is np.ndarray and table.ndim == 2 and table.size and is_plain(table.dtype):
        return table
    require_unmasked(name, table)
    if hasattr(table, "iloc") and table.ndim == 2 and table.size:
        kinds = dtypes(table)
        for kind in kinds:
            if kind.kind not in "biuf" and kind != np.dtype(object):
                column = next(c for c, each in table.dtypes.items() if each is kind or each == kind)
                raise ValueError(f"column {column!r} of {name} is {kind}; {remedy}")
        is_sparse = all(hasattr(kind, "fill_value") for kind in kinds)
        if all(kind.kind in "biuf" for kind in kinds) and not is_sparse:
            return table
        require_numbers(name, table.select_dtypes(object).items(), remedy)
    table = check_array(table, accept_sparse=True, ensure_all_finite=False, input_name=name)
    if table.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold numbers, not {table.dtype}")
    return table


def require_numbers(name: str, columns: Iterable[tuple[object, ArrayLike]], remedy: str) -> None:
    """Names a column of Python objects that are not all numbers."""
    for column, cells in columns:
        try:
            np.asarray(cells, np.float64)
        except (TypeError, ValueError) as error:
            message = f"column {column!r} of {name} must hold numbers ({error}); {remedy}"
            raise ValueError(message) from None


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
    single = dtypes(table) == {np.dtype(np.float32)}
    dtype = np.float32 if single else np.float64
    copy = smal("internal.python.DenseCopy")(rows, columns, single)
    if hasattr(table, "iloc") or abs(table.strides[0]) < abs(table.strides[1]):
        put_columns(copy, 0, table, range(columns), dtype)
    else:
        height = max(1, _BLOCK // columns)
        for first in range(0, rows, height):
            block = np.ascontiguousarray(table[first : first + height], dtype)
            copy.putRows(first, len(block), buffer(block))
    return copy.matrix()


def put_columns(copy: Java, place: int, table: Table, columns: range, dtype: DTypeLike) -> None:
    """Puts a run of a dense table's columns in a `DenseCopy`, from its column `place` on."""
    rows, is_frame = len(table), hasattr(table, "iloc")
    width = max(1, min(max(_LEAST_COLUMNS, _BLOCK // rows), _BUFFER // rows))
    for first in columns[::width]:
        part = slice(first, min(first + width, columns.stop))
        source = table.iloc[:, part].to_numpy(dtype) if is_frame else table[:, part]
        block = np.asfortranarray(source, dtype)
        copy.putColumns(place + first - columns.start, block.shape[1], buffer(block))


def _sparse(table: Table) -> Java:
    if max(table.nnz, *table.shape) >= 2**31:
        raise ValueError("a sparse matrix must have fewer than 2**31 rows, columns and entries")
    if table.format not in ("csr", "csc", "coo"):
        table = table.tocsr()
    # JPype widens every type but the long double as it copies.
    if table.format == "csr" and table.has_canonical_format and table.dtype != np.longdouble:
        return smal("matrix.SparseMatrix").of(
            table.shape[1],
            integers(table.indptr),
            integers(table.indices),
            jpype.JDouble[:](np.ascontiguousarray(table.data)),
        )
    copies, counts = smal("internal.python.SparseCopy"), jpype.JInt[table.shape[0]]
    for rows in _coordinates(table, 0):
        copies.count(buffer(rows), counts)
    copy, first = copies(table.shape[1], counts), 0
    for rows, columns in zip(_coordinates(table, 0), _coordinates(table, 1), strict=True):
        values = np.ascontiguousarray(table.data[first : first + len(rows)], np.float64)
        copy.put(buffer(rows), buffer(columns), buffer(values))
        first += len(rows)
    return copy.matrix(table.dtype == bool)


def _coordinates(table: Table, axis: int) -> Iterator[NDArray[np.int32]]:
    """Yields, in blocks, each entry's row (axis 0) or column, of a COO, CSR or CSC matrix."""
    for first in range(0, table.nnz, _BLOCK):
        end = min(first + _BLOCK, table.nnz)
        if table.format == "coo":
            block = (table.row, table.col)[axis][first:end]
        elif table.format == ("csr", "csc")[axis]:
            low, high = np.searchsorted(table.indptr, [first, end - 1], side="right")
            lengths = np.diff(table.indptr[low - 1 : high + 1].clip(first, end))
            block = np.repeat(np.arange(low - 1, high, dtype=np.int32), lengths)
        else:
            block = table.indices[first:end]
        yield np.ascontiguousarray(block, np.int32)


def buffer(block: NDArray[Any]) -> Java:
    """Returns a view of a contiguous array, even a read-only one. The caller keeps it alive."""
    return jpype.nio.convertToDirectBuffer(_bytes(block.nbytes).from_address(block.ctypes.data))


@functools.lru_cache
def _bytes(count: int) -> Any:
    """Returns the type of so many bytes, which ctypes would forget and make anew."""
    return ctypes.c_char * count


def data_set(table: Table, names: Iterable[str] | None) -> Java:
    """Returns the rows of a checked table, with no response."""
    data = smal("data.DataSet").of(matrix(table))
    return data if names is None else data.withSchema(named(tuple(names)))


def weighted(data: Java, weights: ArrayLike | None) -> Java:
    if weights is None:
        return data
    each = vector("sample_weight", weights, data.rows())
    if not each.any():
        raise ValueError("every sample_weight is zero")
    return data.withWeights(doubles(each))
