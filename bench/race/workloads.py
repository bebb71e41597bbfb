"""Workloads on disk. The Java side generates them, and each file is written once."""

import hashlib
import json
import os
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy.sparse import csr_matrix
from sklearn.datasets import dump_svmlight_file

from race.referee import Problem

BENCH = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "smal-bench"
GENERATOR = ("Generator.java", "Workload.java", "Export.java")


class RaceError(Exception):
    """A race cannot go on."""


def execute(*command: object, codes: tuple[int, ...] = (0,), **environment: str) -> str:
    """Run a command and return its output."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words, capture_output=True, text=True, check=False, env=os.environ | environment
    )
    if done.returncode not in codes:
        raise RaceError(f"{' '.join(words):.200} exited with {done.returncode}:\n{done.stderr}")
    return done.stdout


@dataclass(frozen=True)
class Effort:
    """As the options of the same names."""

    scale: float
    seconds: float
    limit: int


@dataclass(frozen=True)
class Workload:
    name: str
    effort: Effort

    @cached_property
    def folder(self) -> Path:
        """Named after the generator's source too, so that no stale data is ever read."""
        source = b"".join(
            (BENCH / "src/main/java/io/smal/bench" / f).read_bytes() for f in GENERATOR
        )
        folder = (
            CACHE / hashlib.sha256(source).hexdigest()[:8] / f"{self.name}-{self.effort.scale:g}"
        )
        if not (folder / "workload.json").exists():
            execute(BENCH / "run", "export", self.name, folder, f"--scale={self.effort.scale}")
            os.sync()  # Or the disk would still be busy while the clock runs.
        return folder

    @cached_property
    def problem(self) -> Problem:
        facts = json.loads((self.folder / "workload.json").read_text())
        arrays = {file.stem: np.load(file, mmap_mode="r") for file in self.folder.glob("*.npy")}
        response = np.array(arrays["y"])
        features = arrays.get("X")
        if features is None:
            indices, starts = arrays["indices"].astype(int), np.r_[0, arrays["ends"]].astype(int)
            shape = len(response), facts["columns"]
            features = csr_matrix((np.array(arrays["values"]), indices, starts), shape)
        return Problem(features, response, facts["budgets"], facts["limits"].get("alpha"))

    def csv(self) -> Path:
        """Return the data as CSV, to six digits, with the response last as y."""

        def write(file: Path) -> None:
            table = np.column_stack([self.problem.features, self.problem.response])
            header = ",".join([*(f"x{j}" for j in range(table.shape[1] - 1)), "y"])
            np.savetxt(file, table, "%.6g", ",", header=header, comments="")

        return self._text("data.csv", write)

    def libsvm(self) -> Path:
        """Return the data as LIBSVM, with indices from 0."""
        features, response = self.problem.features, self.problem.response
        return self._text("data.libsvm", lambda f: dump_svmlight_file(features, response, str(f)))

    def _text(self, name: str, write: Callable[[Path], None]) -> Path:
        file = self.folder / name
        if not file.exists():
            partial = file.with_suffix(".partial")
            write(partial)
            partial.rename(file)
            os.sync()
        return file
