"""Keeps a rival of rivals.R running, with its data loaded."""

import subprocess
from collections.abc import Callable
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import numpy as np
from scipy import sparse

from race.processes import RaceError
from race.referee import Array


def start(
    rival: str, within: Path, matrix: Any, **arrays: Any
) -> Callable[[float], tuple[float, Array]]:
    """Return a function from a tolerance to the seconds and the solution. R ends with its input."""
    arrays["shape"] = matrix.shape
    if sparse.issparse(matrix):
        columns = matrix.tocsc().sorted_indices()
        arrays |= {"starts": columns.indptr, "indices": columns.indices, "values": columns.data}
    else:
        arrays["dense"] = matrix.T
    folder = Path(mkdtemp(dir=within))
    for name, array in arrays.items():
        np.ascontiguousarray(array, float).tofile(folder / name)
    command = ["Rscript", str(Path(__file__).with_name("rivals.R")), rival, str(folder)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def await_line() -> None:
        if not (process.stdout and process.stdout.readline()):
            raise RaceError(f"R ended while it ran {rival}")

    def solve(tolerance: float) -> tuple[float, Array]:
        print(tolerance, file=process.stdin, flush=True)
        await_line()
        output = np.fromfile(folder / "out")
        return output[0], output[1:]

    await_line()
    for name in arrays:
        (folder / name).unlink()  # Or the disk would write them while the clock runs.
    return solve
