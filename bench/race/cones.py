"""Small cone programmes, solved by HiGHS if they are linear and by ECOS if not."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from race.processes import execute
from race.referee import Array

# Affine functions, one a row. Column 0 holds the constant, and the others the variables' weights.
Affine: TypeAlias = sparse.csr_array
_WIDTH = 4096


def constant(values: Any) -> Affine:
    return Affine(np.reshape(values, (-1, 1)), dtype=float) @ Affine(sparse.eye(1, _WIDTH))


def times(matrix: Any, rows: Affine) -> Affine:
    return Affine(np.atleast_2d(matrix)) @ rows


def summed(rows: Affine) -> Affine:
    return times(np.ones(rows.shape[0]), rows)


def stack(*parts: Affine) -> Affine:
    return Affine(sparse.vstack(parts))


class Programme:
    """Minimise the cost over rows that lie in cones. A function is stated by its epigraph."""

    def __init__(self) -> None:
        self.cost = constant(0)
        self.width = 1
        self.nonnegative = [constant(1)]
        self.quadratic: list[Affine] = []
        self.exponential: list[Affine] = []

    @property
    def peer(self) -> str:
        return "ECOS" if self.quadratic or self.exponential else "HiGHS"

    def variables(self, count: int) -> Affine:
        self.width += count
        return Affine(sparse.eye(count, _WIDTH, self.width - count))

    def at_most(self, rows: Affine, limit: float) -> None:
        self.nonnegative.append((constant([limit] * rows.shape[0]) - rows) / max(1, abs(limit)))

    def maximum(self, *choices: Affine) -> Affine:
        top = self.variables(choices[0].shape[0])
        self.nonnegative += [top - choice for choice in choices]
        return top

    def l1(self, rows: Affine) -> Affine:
        return summed(self.maximum(rows, -rows)) if rows.shape[0] else constant(0)

    def l2(self, rows: Affine) -> Affine:
        top = self.variables(1)
        self.quadratic.append(stack(top, rows))
        return top

    def linf(self, rows: Affine) -> Affine:
        top = self.variables(1)
        tops = times(np.ones((rows.shape[0], 1)), top)
        self.nonnegative += [tops - rows, tops + rows]
        return top

    def half_square(self, rows: Affine) -> Affine:
        """|r|^2 / 2 <= t is |(r, t - 1/2)| <= t + 1/2."""
        top, half = self.variables(1), constant(0.5)
        self.quadratic.append(stack(top + half, top - half, rows))
        return top

    def softplus(self, rows: Affine) -> Affine:
        """log(1 + exp u) <= t is exp(u - t) + exp(-t) <= 1."""
        count = rows.shape[0]
        top, share, one = self.variables(count), self.variables(count), constant(np.ones(count))
        # ECOS takes exp a <= b as the three rows (a, b, 1).
        triples = stack(rows - top, share, one, -top, one - share, one)
        self.exponential.append(triples[np.arange(6 * count).reshape(6, count).T.ravel()])
        return top

    def standard_form(self) -> tuple[Array, Any, Array]:
        """Return c, G and h: minimise c'x with h - Gx in the cones."""
        rows = stack(*self.nonnegative, *self.quadratic, *self.exponential)
        cost = self.cost.toarray()[0, 1 : self.width]
        return cost, -rows[:, 1 : self.width].tocoo(), rows[:, [0]].toarray().ravel()


@dataclass(frozen=True)
class Reply:
    """What a peer claims. Its point, if it has one, is to be judged whatever its exit flag."""

    infeasible: bool
    point: Array | None


def solve(programmes: Sequence[Programme]) -> list[Reply]:
    conic = iter(_ecos([each for each in programmes if each.peer == "ECOS"]))
    return [next(conic) if each.peer == "ECOS" else _highs(each) for each in programmes]


def _highs(programme: Programme) -> Reply:
    options = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    answer = linprog(*programme.standard_form(), bounds=(None, None), options=options)
    return Reply(answer.status == 2, answer.x)


def _ecos(programmes: Sequence[Programme]) -> list[Reply]:
    """Solve them all in one run of R, which takes longer to start than to solve one."""
    if not programmes:
        return []
    with TemporaryDirectory() as root:
        folders = [Path(root, str(index)) for index in range(len(programmes))]
        for programme, folder in zip(programmes, folders, strict=True):
            _write(programme, folder)
        execute("Rscript", Path(__file__).with_suffix(".R"), *folders)
        outputs = [np.fromfile(folder / "out") for folder in folders]
    # Flag 1 is a proof of infeasibility, and 11 is one to a looser tolerance.
    return [Reply(True, None) if out[0] in (1, 11) else Reply(False, out[1:]) for out in outputs]


def _write(programme: Programme, folder: Path) -> None:
    cost, matrix, right = programme.standard_form()
    arrays = {
        "cost": cost,
        "h": right,
        "rows": matrix.row,
        "columns": matrix.col,
        "values": matrix.data,
        "linear": sum(rows.shape[0] for rows in programme.nonnegative),
        "quadratic": [rows.shape[0] for rows in programme.quadratic],
        "exponential": sum(rows.shape[0] for rows in programme.exponential) // 3,
    }
    folder.mkdir()
    for name, array in arrays.items():
        np.asarray(array, float).tofile(folder / name)
