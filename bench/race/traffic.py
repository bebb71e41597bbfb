"""Counts what whole jobs would ask of a GPU, and holds the counts to their targets."""

import argparse
import json
import sys
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path
from tempfile import TemporaryDirectory

from race.contest import Contest
from race.processes import BENCH, THREADS, RaceError, execute
from race.races import RACES
from race.referee import LOGISTIC
from race.report import line
from race.targets import HEADER, Counts
from race.workloads import (
    Generated,
    Workload,
    cross_validated,
    exported,
    kernel_learning,
    neighbours,
    path,
)


@dataclass(frozen=True)
class Job:
    """A long job's host time is judged too, at full size."""

    workload: Workload
    tolerance: float = 1e-6
    long: bool = False


def enlarged(workload: Workload, factor: float) -> Workload:
    return lambda folder, scale: workload(folder, factor * scale)


# Each has 1 GB of data, or a kernel matrix of more.
LONG = {
    "long-logistic-path": path(Generated(neighbours, 2_500, 50_000, LOGISTIC), 100),
    "long-cv": cross_validated(
        path(Generated(neighbours, 125_000, 1_000), 1_000), standardize=True
    ),
    "long-dense": enlarged(exported("dense-wide"), 1.8),
    "long-kernel": enlarged(kernel_learning("rbf:0.05"), 5),
}

JOBS = {
    name: Job(race.workload, race.tolerance)
    for name, race in RACES.items()
    if isinstance(race, Contest)
} | {name: Job(workload, long=True) for name, workload in LONG.items()}


def count(job: Job, scale: float) -> Counts:
    timed = job.long and scale >= 1
    command = ["count", "--warm"] if timed else ["count"]
    with TemporaryDirectory(prefix="smal-traffic-") as folder:
        task = job.workload(Path(folder), scale)
        words, megabytes = task.arguments(), task.data.megabytes
        del task
        options = [f"--tol={job.tolerance}", f"--threads={THREADS}"]
        output = execute(BENCH / "run", *command, "--", *words, *options)
    return Counts.read(json.loads(output), megabytes, timed=timed)


def main() -> int:
    parser = argparse.ArgumentParser(
        "bench/run traffic",
        description="Counts what jobs would ask of a GPU, with none. Exits with 1 on a miss.",
        epilog=f"The jobs: {', '.join(JOBS)}.",
    )
    add = parser.add_argument
    add("jobs", nargs="*", default=["*"], help="jobs, or patterns such as 'long-*' (all)")
    add("--scale", type=float, default=1, help="multiplies generated rows and columns (1)")
    options = parser.parse_args()
    if not 0 < options.scale < float("inf"):
        parser.error("--scale must be positive")
    chosen: dict[str, Job] = {}
    for pattern in options.jobs:
        matches = {name: job for name, job in JOBS.items() if fnmatch(name, pattern)}
        if not matches:
            parser.error(f"no job is named '{pattern}': choose from {', '.join(JOBS)}")
        chosen |= matches

    print(line(["Job", *HEADER]), line(["---"] * (1 + len(HEADER))), sep="\n", flush=True)
    missed = False
    for name, job in chosen.items():
        try:
            counts = count(job, options.scale)
            cells, misses = counts.cells(), counts.misses()
        except (RaceError, OSError) as error:
            cells, misses = [""] * (len(HEADER) - 1), [" ".join(str(error).split())]
        print(line([name, *cells, ", ".join(f"**{miss}**" for miss in misses)]), flush=True)
        missed |= bool(misses)
    return int(missed)


sys.exit(main())
