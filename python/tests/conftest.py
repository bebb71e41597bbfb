import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from smal import _jvm

ROOT = Path(__file__).parents[2]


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
