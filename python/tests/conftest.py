import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from smal import _jvm

ROOT = Path(__file__).parents[2]


def pytest_collection_modifyitems(items):
    """Tracing slows every test after it, so those that need it come last."""
    items.sort(key=lambda item: "peak_bytes" in item.fixturenames)


@pytest.fixture
def peak_bytes():
    """Returns the most memory that Python holds for a call.

    Tracing is never stopped: in Python 3.11 that can crash a JVM thread that is taking the GIL.
    """

    def measure(call):
        tracemalloc.start()
        tracemalloc.reset_peak()
        before = tracemalloc.get_traced_memory()[0]
        call()
        return tracemalloc.get_traced_memory()[1] - before

    return measure


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def tecator():
    table = pd.read_csv(ROOT / "examples/tecator.csv")
    return table.drop(columns="fat"), table["fat"]


@pytest.fixture
def rows():
    random = np.random.default_rng(0)
    X = random.normal(size=(120, 6))
    return X, X @ [3, -2, 0, 0, 1, 0] + 5 + random.normal(size=120)


@pytest.fixture
def command():
    """Runs the command line in this JVM, and returns what it prints."""

    def run(*arguments):
        out, error = (_jvm.java("java.io.StringWriter")() for _ in range(2))
        code = _jvm.smal("cli.Main").run(out, error, *map(str, arguments))
        assert code == 0, str(error)
        return str(out)

    return run


@pytest.fixture
def python():
    """Runs a program in a Python of its own."""

    def run(program, **options):
        arguments = [sys.executable, "-c", program]
        return subprocess.run(arguments, capture_output=True, text=True, timeout=120, **options)

    return run
