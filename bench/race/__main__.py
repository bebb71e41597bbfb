"""Runs the chosen races, and prints their tables as Markdown."""

import argparse
import sys
from fnmatch import fnmatch
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from threadpoolctl import threadpool_info

from race.contest import Effort
from race.processes import RaceError, execute
from race.races import RACES, SETS
from race.report import Failure, Row, line, tables

PYTHON_RIVALS = (
    "adelie",
    "skglm",
    "liblinear-official",
    "scikit-learn",
    "scipy",
    "cvqp",
    "clarabel",
    "condat-tv",
    "prox-tv",
)
R_RIVALS = ("glmnet", "ECOSolveR", "quantreg")


def main() -> int:
    parser = argparse.ArgumentParser(
        "bench/run race",
        description="Races smal against other solvers. Exits with 1 if a run fails or has a fault.",
        epilog=" ".join(f"The set {name}: {', '.join(races)}." for name, races in SETS.items()),
    )
    add = parser.add_argument
    add("races", nargs="*", default=["*"], help="races, sets, or patterns such as 'cv-*' (all)")
    add("--scale", type=positive, default=1, help="multiplies generated rows and columns (1)")
    add("--seconds", type=positive, default=2, help="how long to repeat each solver (2)")
    add("--limit", type=positive, default=120, help="the most seconds for one solve by smal (120)")
    add("--alone", action="store_true", help="time smal without its rivals")
    options = parser.parse_args()
    chosen: dict[str, None] = {}
    for pattern in options.races:
        names = SETS.get(pattern) or [name for name in RACES if fnmatch(name, pattern)]
        if not names:
            parser.error(f"no race is named '{pattern}': choose from {', '.join([*SETS, *RACES])}")
        chosen |= dict.fromkeys(names)

    effort = Effort(options.scale, options.seconds, options.limit, options.alone)
    footer = conditions(effort)
    rows: list[tuple[str, Row]] = []
    for name in chosen:
        for row in run(name, effort):
            print(line([name, *row.cells()]), file=sys.stderr)
            rows.append((name, row))
    print(*tables(rows), footer, sep="\n\n")
    return int(any(row.faults for _, row in rows))


def positive(word: str) -> float:
    if not 0 < float(word) < float("inf"):
        raise ValueError(word)
    return float(word)


def run(name: str, effort: Effort) -> list[Row]:
    with TemporaryDirectory(prefix="smal-race-") as folder:
        try:
            return list(RACES[name](Path(folder), effort))
        except (RaceError, OSError) as error:
            return [Failure([str(error)])]


def conditions(effort: Effort) -> str:
    libraries = {
        f"OpenBLAS {pool['version']} ({pool['architecture']})"
        for pool in threadpool_info()
        if pool["internal_api"] == "openblas"
    }
    in_r = [f"cat('{name}', format(packageVersion('{name}')), fill = TRUE)" for name in R_RIVALS]
    versions = [
        *(f"{name} {version(name)}" for name in PYTHON_RIVALS),
        *execute("Rscript", "-e", ";".join(in_r)).splitlines(),
        *sorted(libraries),
    ]
    return f"Scale {effort.scale:g}. {', '.join(versions)}."


sys.exit(main())
