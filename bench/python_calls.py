"""Times what a warm call from Python costs beyond Java's own call and the copy of the data."""

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from typing import Any

import numpy as np
import pandas as pd
import smal
from scipy import sparse
from smal import _arrays, _jvm

#: The most milliseconds that a call may add.
TARGET = 5
#: The share of the entries that a sparse form keeps.
DENSITY = 0.1
PENALTY = 0.2
#: Rounds of every call that come first and are not counted, while Java compiles.
WARM_UP = 15


def frame(X: Any) -> Any:
    return pd.DataFrame(X).add_prefix("c")


def thinned(X: Any) -> Any:
    return X * (np.random.default_rng(1).random(X.shape) < DENSITY)


FORMS: dict[str, Callable[[Any], Any]] = {
    "array by rows": np.ascontiguousarray,
    "array by columns": np.asfortranarray,
    "float32": lambda X: X.astype(np.float32),
    "frame": frame,
    "frame, an array for each column": lambda X: pd.DataFrame(dict(frame(X).items()), copy=False),
    "frame with text": lambda X: frame(X).assign(c9=np.where(X[:, 9] > 0, "high", "low")),
    "CSR": lambda X: sparse.csr_array(thinned(X)),
    "CSC": lambda X: sparse.csc_array(thinned(X)),
    "COO": lambda X: sparse.coo_array(thinned(X)),
}


def main() -> int:
    parser = argparse.ArgumentParser(
        "bench/run python", description=f"{__doc__} Exits with 1 if that is over {TARGET} ms."
    )
    parser.add_argument("--rows", type=int, default=500, help="(500)")
    parser.add_argument("--columns", type=int, default=2000, help="at least 10 (2000)")
    parser.add_argument("--rounds", type=int, default=41, help="times each call is timed (41)")
    options = parser.parse_args()
    if options.rows < 2 or options.columns < 10 or options.rounds < 1:
        parser.error("there must be at least 2 rows, 10 columns and 1 round")

    random = np.random.default_rng(0)
    X = random.normal(size=(options.rows, options.columns))
    y = X[:, :5].sum(axis=1) + random.normal(size=options.rows)
    for name, form in FORMS.items():
        list(measure(form(X), y, "text" in name, WARM_UP))
    print("| Data | Call | Python, ms | Java | Copy | Excess |\n|---|---|---|---|---|---|")
    worst = 0.0
    for name, form in FORMS.items():
        for call, figures in measure(form(X), y, "text" in name, options.rounds):
            print(f"| {name} | {call} |", *(f"{each:.1f} |" for each in figures), flush=True)
            worst = max(worst, figures[-1])
    return int(worst > TARGET)


def measure(X: Any, y: Any, has_text: bool, rounds: int) -> Iterator[tuple[str, list[float]]]:
    """Yields the median times of a lasso's fit and prediction. The calls take turns."""
    model = smal.Regressor(penalties={"l1": PENALTY}, encode=has_text).fit(X, y)
    squared, l1 = _jvm.smal("model.Loss").squared(), _jvm.smal("model.Measure").l1()
    lasso = _jvm.smal("model.Regression").of(squared).penalty(l1, PENALTY)
    rows, response = _jvm.smal("data.DataSet").of, _arrays.doubles(y)
    # Only numbers count as the copy. Checks, names and encoding are part of the excess.
    numbers = pd.get_dummies(X, dtype=float).copy() if has_text else X
    fitted = lasso.fit(rows(_arrays.matrix(numbers), response))
    calls: dict[str, tuple[Callable[[], object], Callable[[Any], object]]] = {
        "fit": (partial(model.fit, X, y), lambda copy: lasso.fit(rows(copy, response))),
        "predict": (partial(model.predict, X), lambda copy: fitted.predict(rows(copy)).values()),
    }
    for name, (in_python, in_java) in calls.items():
        times = []
        for _ in range(rounds):
            _, python = timed(in_python)
            copy, copying = timed(partial(_arrays.matrix, numbers))
            _, java = timed(partial(in_java, copy))
            times.append([python, java, copying, python - java - copying])
        yield name, list(map(median, zip(*times, strict=True)))


def timed(call: Callable[[], object]) -> tuple[object, float]:
    """Returns a call's result, and its milliseconds."""
    began = time.perf_counter()
    result = call()
    return result, 1e3 * (time.perf_counter() - began)


sys.exit(main())
