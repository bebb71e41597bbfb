"""The kinds of row that the races give, and their tables in Markdown."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True)
class Result:
    """One solver in one race. The error is against the least objectives that any solver found."""

    HEADER: ClassVar = ("Solver", "Seconds", "Error", "Gap", "Notes")

    solver: str
    seconds: float
    error: float = math.nan
    gap: float = math.nan
    notes: Sequence[str] = ()
    faults: Sequence[str] = ()

    def cells(self) -> list[str]:
        accuracy = ("" if math.isnan(x) else f"{max(x, 0):.0e}" for x in (self.error, self.gap))
        notes = "; ".join([*self.notes, *(f"**{fault}**" for fault in self.faults)])
        return [self.solver, figure(self.seconds), *accuracy, notes]


@dataclass(frozen=True)
class Summary:
    """One race. A race with a fault has no ratio."""

    HEADER: ClassVar = (
        "Rows x columns",
        "smal",
        "Fastest rival",
        "Ratio",
        "Cold",
        "Budget form",
        "Data MB",
        "Peak MB",
    )

    shape: tuple[int, int]
    warm: float
    rival: str
    rival_seconds: float
    cold: float
    budget_form: float
    data_megabytes: float
    peak_megabytes: float
    faults: Sequence[str]

    def cells(self) -> list[str]:
        ratio = figure(self.rival_seconds / self.warm, 2)
        return [
            "{:,} x {:,}".format(*self.shape),
            figure(self.warm),
            " ".join(filter(None, [self.rival, figure(self.rival_seconds)])),
            f"**{', '.join(self.faults)}**" if self.faults else ratio,
            *map(figure, [self.cold, self.budget_form, self.data_megabytes, self.peak_megabytes]),
        ]


@dataclass(frozen=True)
class Rate:
    """One product with a matrix."""

    HEADER: ClassVar = ("Product", "smal, GFLOP/s", "Rival", "Its GFLOP/s", "Ratio")

    product: str
    ours: float
    rival: str
    theirs: float
    faults: Sequence[str]

    def cells(self) -> list[str]:
        ratio = (
            f"**{', '.join(self.faults)}**" if self.faults else figure(self.ours / self.theirs, 2)
        )
        return [self.product, figure(self.ours), self.rival, figure(self.theirs), ratio]


@dataclass(frozen=True)
class Failure:
    """A race that could not go on."""

    HEADER: ClassVar = ("Failed",)

    faults: Sequence[str]

    def cells(self) -> list[str]:
        return [" ".join(" ".join(self.faults).split())]


Row = Summary | Result | Rate | Failure


def figure(value: float, digits: int = 3) -> str:
    if not math.isfinite(value):
        return ""
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"


def line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def tables(rows: Sequence[tuple[str, Row]]) -> list[str]:
    """Return a table for each kind of row that there is, each row after the name of its race."""
    found = []
    for kind in Summary, Result, Rate, Failure:
        header = ["Race", *kind.HEADER]
        if body := [[race, *row.cells()] for race, row in rows if isinstance(row, kind)]:
            found.append("\n".join(map(line, [header, ["---"] * len(header), *body])))
    return found
