"""A matrix and a response, in memory for the referee and the rivals, and in files for smal."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.datasets import dump_svmlight_file

from race.referee import Array


@dataclass(frozen=True)
class Data:
    """The features are an array or a CSR matrix. The words give smal the files."""

    features: Any
    response: Array
    folder: Path = Path()
    words: tuple[str, ...] = ()

    def saved(self, folder: Path) -> "Data":
        """Write dense data as NumPy files, and sparse data as LIBSVM."""
        if sparse.issparse(self.features):
            file = str(folder / "data.libsvm")
            dump_svmlight_file(self.features, self.response, file)
            return replace(self, folder=folder, words=(file, "--index-base=0"))
        np.save(folder / "X.npy", np.ascontiguousarray(self.features))
        np.save(folder / "y.npy", self.response)
        return Data.from_numpy(folder)

    def saved_as_csv(self, folder: Path) -> "Data":
        """Write six digits of each entry, and keep no more."""
        file = folder / "data.csv"
        table = np.column_stack([self.features, self.response])
        header = ",".join([*(f"x{j}" for j in range(table.shape[1] - 1)), "y"])
        np.savetxt(file, table, "%.6g", ",", header=header, comments="")
        table = np.loadtxt(file, delimiter=",", skiprows=1)
        return Data(table[:, :-1].copy(), table[:, -1].copy(), folder, (str(file), "--target=y"))

    @staticmethod
    def from_numpy(folder: Path) -> "Data":
        x, y = folder / "X.npy", folder / "y.npy"
        features = np.asarray(np.load(x, mmap_mode="r"))
        return Data(features, np.load(y), folder, (str(x), f"--response={y}"))

    @property
    def megabytes(self) -> float:
        """The size of the features as doubles, with a 32-bit index for each sparse entry."""
        return float(self.features.size * (12 if sparse.issparse(self.features) else 8) / 1e6)

    def scores(self, points: Array) -> Array:
        """Return a row of predictions for each point."""
        return np.asarray(points[:, 1:] @ self.features.T + points[:, :1])

    def by_column(self) -> Any:
        """Return a copy of the features in the layout that coordinate descent likes."""
        x = self.features
        return x.tocsc() if sparse.issparse(x) else np.array(x, order="F")


def standardized(features: Array) -> Array:
    return np.asarray((features - features.mean(0)) / features.std(0))
