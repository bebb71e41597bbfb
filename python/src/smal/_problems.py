"""The result of one solve, and general problems from their files."""

import os
from dataclasses import dataclass
from typing import Any

from ._arrays import Floats, floats, from_texts
from ._errors import translated
from ._jvm import smal
from ._models import java_path
from ._report import File
from ._solver import MeasureValue, SolverOptions, certificate, judge


@dataclass(frozen=True, eq=False, kw_only=True)
class Certified:
    """How a solve ended, and what is proven of its point."""

    status: str
    proof: str | None
    objective: float
    lower_bound: float | None
    gap: float
    violation: float
    multipliers: dict[str, Any]
    measures: dict[str, MeasureValue]
    notes: list[str]
    n_iter: int
    solve_seconds: float
    backend: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution(Certified):
    """The `point` of a general problem. A constraint of several rows has a multiplier for each."""

    point: Floats
    names: list[str]


def solve(file: File, **options: Any) -> Solution:
    """Solves the problem in a JSON file. The options are the solver's, such as `tol`."""
    os.stat(file)  # Raises Python's own error for a missing file.
    with translated():
        read = smal("io.ProblemFile").read(java_path(file))
        solution, _ = SolverOptions(**options)._run(lambda solver: solver.solve(read.problem()))
        summary = smal("model.Summary").of(solution, read.variableNames())
        judge(summary)
        rows = {str(name): floats(solution.rowMultipliers(name)) for name in read.constraintNames()}
        multipliers = {name: float(row[0]) if len(row) == 1 else row for name, row in rows.items()}
        figures: dict[str, Any] = certificate(summary)
        figures["multipliers"] = multipliers
        return Solution(
            point=floats(solution.point()),
            names=from_texts(read.variableNames()),
            **figures,
        )
