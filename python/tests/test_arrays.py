"""Tables cross whole, in their own precision and sparsity, with no second copy."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import smal
from smal import _arrays, _jvm


def read_only(X):
    X = X.copy()
    X.flags.writeable = False
    return X


def reversed_entries(X):
    rows, columns = (each[::-1] for each in np.nonzero(X))
    return sparse.coo_array((X[rows, columns], (rows, columns)), X.shape)


FORMS = {
    "rows": np.ascontiguousarray,
    "columns": np.asfortranarray,
    "float32 rows": lambda X: X.astype(np.float32),
    "float32 columns": lambda X: np.asfortranarray(X, np.float32),
    "read-only": read_only,
    "strided": lambda X: np.repeat(X[::-1], 2, axis=1)[::-1, ::2],
    "big-endian": lambda X: X.astype(">f8"),
    "integers": lambda X: X.astype(np.int16),
    "frame": pd.DataFrame,
    "float32 frame": lambda X: pd.DataFrame(X, dtype=np.float32),
    "mixed frame": lambda X: pd.DataFrame(X).astype({1: "int64", 3: "Float64"}),
    "sparse csr": sparse.csr_array,
    "sparse csr of float32": lambda X: sparse.csr_matrix(X, dtype=np.float32),
    "sparse csc": sparse.csc_array,
    "sparse csc of float32": lambda X: sparse.csc_matrix(X, dtype=np.float32),
    "sparse coo": sparse.coo_array,
    "sparse coo in reverse": reversed_entries,
    "sparse csc of integers": lambda X: sparse.csc_array(X, dtype=np.int8),
}


def table(rows, columns):
    return np.random.default_rng(0).integers(-1, 3, (rows, columns)).astype(float)


CONVERTED = {
    "sparse lil": sparse.lil_array,
    "sparse dok": sparse.dok_array,
    "sparse of long doubles": lambda X: sparse.csr_array(X, dtype=np.longdouble),
    "frame of objects": lambda X: pd.DataFrame(X).astype({2: object}),
    "masked, with no cell hidden": np.ma.masked_invalid,
    "sparse frame": lambda X: pd.DataFrame(X).astype(pd.SparseDtype(float, 0)),
}


@pytest.mark.parametrize("names", [[], [""], ["a", "", "größe 😀", ""], ["a\0b", "c"]])
def test_every_name_arrives(names):
    assert list(map(str, _arrays.strings(names))) == names
    assert _arrays.from_texts(_arrays.texts(names)) == names


@pytest.mark.parametrize("form", FORMS | CONVERTED)
def test_every_cell_arrives(form, monkeypatch):
    monkeypatch.setattr(_arrays, "_BLOCK", 50)
    X = table(37, 19)
    matrix = _arrays.matrix(_arrays.checked((FORMS | CONVERTED)[form](X)))
    assert [[matrix.get(i, j) for j in range(19)] for i in range(37)] == X.tolist()
    if form.startswith("sparse"):
        assert matrix.entries() == np.count_nonzero(X)
    else:
        assert matrix.isSinglePrecision() == form.startswith("float32")


@pytest.mark.parametrize("form", FORMS)
def test_python_makes_no_copy(form, peak_bytes):
    X = table(4000, 1000)
    given = FORMS[form](X)
    _jvm.start()
    peak = peak_bytes(lambda: smal.Regressor()._rows_of(given, None, None, fitting=True))
    assert peak < X.nbytes / 4


@pytest.mark.parametrize("form", ["coo", "csr", "csc"])
@pytest.mark.parametrize("entries", [0, 6, 40, 300])
def test_entries_in_any_order_with_repeats_and_empty_lines(form, entries, monkeypatch):
    monkeypatch.setattr(_arrays, "_BLOCK", 7)
    random = np.random.default_rng(entries)
    major, minor = np.sort(random.integers(0, 12, entries)), random.integers(0, 12, entries)
    values = random.integers(1, 9, entries).astype(float)
    if form == "coo":
        X = sparse.coo_array((values, (minor, major)), (12, 12))
    else:
        starts = np.searchsorted(major, range(13))
        X = getattr(sparse, f"{form}_array")((values, minor, starts), (12, 12))
    matrix = _arrays.matrix(X)
    assert [[matrix.get(i, j) for j in range(12)] for i in range(12)] == X.toarray().tolist()
    assert matrix.entries() == np.count_nonzero(X.toarray())


def test_repeated_sparse_entries_are_summed_and_the_original_is_left():
    X = sparse.csr_array(([1.0, 2, 4], [1, 0, 1], [0, 3]), shape=(1, 2))
    matrix = _arrays.matrix(X)
    assert (matrix.get(0, 0), matrix.get(0, 1), X.nnz) == (2, 5, 3)


def test_repeated_booleans_are_true_as_in_scipy():
    X = sparse.coo_array(([True, True, False, True], ([0, 0, 0, 0], [1, 1, 0, 2])), shape=(1, 3))
    matrix = _arrays.matrix(X)
    assert [matrix.get(0, j) for j in range(3)] == X.toarray()[0].tolist() == [0, 1, 1]
