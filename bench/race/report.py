"""The two kinds of row that a race gives, and their tables."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from race.referee import Score

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Result:
    """One solver's time, and the referee's score of each of its points."""

    HEADER: ClassVar = ("solver", "seconds", "objective", "violation", "gap", "note")

    solver: str
    seconds: float
    scores: Sequence[Score] = ()
    note: str = ""
    fault: str = ""

    @property
    def gap(self) -> float:
        """The worst gap, or NaN where the referee has none."""
        return max((s.gap for s in self.scores if s.gap is not None), default=math.nan)

    def undercuts(self, other: "Result", tolerance: float) -> bool:
        """Whether some feasible point here shows that the other's is not optimal."""
        return any(
            mine.violation <= tolerance / 100
            and mine.objective < theirs.objective * (1 - tolerance)
            for mine, theirs in zip(self.scores, other.scores, strict=False)
        )

    def cells(self) -> list[str]:
        return [
            self.solver,
            figure(self.seconds),
            f"{self.scores[-1].objective:.9g}" if self.scores else "",
            f"{max(s.violation for s in self.scores):.0e}" if self.scores else "",
            "" if math.isnan(self.gap) else f"{self.gap:.1e}",
            "; ".join(filter(None, [self.note, self.fault])),
        ]


@dataclass(frozen=True)
class Target:
    """A figure and its bounds. It is never met by a run with a fault."""

    HEADER: ClassVar = ("figure", "measured", "target", "verdict")

    what: str
    value: float
    fault: str
    least: float = -math.inf
    most: float = math.inf

    def cells(self) -> list[str]:
        if math.isfinite(self.least):
            target = f"at least {figure(self.least)}"
        elif math.isfinite(self.most):
            target = f"at most {figure(self.most)}"
        else:
            target = "certified"
        verdict = "met" if self.least <= self.value <= self.most else "**missed**"
        if self.fault:
            verdict = f"**missed**: {self.fault}"
        return [self.what, figure(self.value), target, verdict]


def figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def table(kind: type[Result | Target], rows: Sequence[tuple[str, Result | Target]]) -> str:
    """Return the rows of one kind as Markdown, each after the name of its race."""
    header = ["race", *kind.HEADER]
    body = [[race, *row.cells()] for race, row in rows if isinstance(row, kind)]
    return "\n".join(map(line, [header, ["---"] * len(header), *body]))
