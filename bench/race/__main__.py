"""Runs the chosen races, and prints their tables as Markdown."""

import argparse
import math
import sys
from fnmatch import fnmatch

import scipy
import sklearn
from threadpoolctl import threadpool_info

from race.races import RACES
from race.report import Result, Target, line, table
from race.workloads import CACHE, Effort, RaceError, Workload


def main() -> int:
    parser = argparse.ArgumentParser(
        "bench/run race",
        description="Races smal against its peers. Exits with 1 if a run fails or has a fault.",
        epilog=f"The races are {', '.join(RACES)}. Their data is kept in {CACHE}.",
    )
    add = parser.add_argument
    add("races", nargs="*", default=["*"], help="names, or patterns such as 'cold-*' (all)")
    add("--scale", type=float, default=1, help="multiplies each workload's rows and columns (1)")
    add("--seconds", type=float, default=3, help="how long to repeat each solver (3)")
    add("--limit", type=int, default=120, help="the most seconds for one solve by smal (120)")
    options = parser.parse_args()
    chosen: dict[str, None] = {}
    for pattern in options.races:
        names = [name for name in RACES if fnmatch(name, pattern)]
        if not names:
            parser.error(f"no race is named '{pattern}': choose from {', '.join(RACES)}")
        chosen |= dict.fromkeys(names)

    effort = Effort(options.scale, options.seconds, options.limit)
    rows: list[tuple[str, Result | Target]] = []
    for name in chosen:
        workload, race = RACES[name]
        try:
            for row in race(Workload(workload, effort)):
                print(line([name, *row.cells()]), file=sys.stderr)
                rows.append((name, row))
        except (RaceError, OSError) as error:
            print(f"{name}: {error}", file=sys.stderr)
            rows.append((name, Target("", math.nan, "a run failed")))
    print(table(Target, rows), table(Result, rows), conditions(effort), sep="\n\n")
    return int(any(row.fault for _, row in rows))


def conditions(effort: Effort) -> str:
    libraries = {
        f"OpenBLAS {pool['version']} ({pool['architecture']}, {pool['num_threads']} threads)"
        for pool in threadpool_info()
        if pool["internal_api"] == "openblas"
    }
    blas = ", ".join(sorted(libraries)) or "**NumPy does not use OpenBLAS here**"
    versions = f"scikit-learn {sklearn.__version__}, SciPy {scipy.__version__}"
    return f"Scale {effort.scale:g}. {blas}, {versions}."


sys.exit(main())
