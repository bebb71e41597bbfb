"""The races and their targets. Each yields its rows as it goes."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from race import peers, smal
from race.peers import Attempt
from race.referee import Problem
from race.report import TOLERANCE, Result, Target
from race.workloads import Workload

Rows = Iterator[Result | Target]

GLMNET_DEFAULT = 1e-7
SCIKIT_LEARN_DEFAULT = 1e-4
TIGHTEST = 1e-22


def against_ecos(workload: Workload, times: float) -> Rows:
    yield (ours := smal.warm(workload).result)
    yield (peer := _peer("ECOS", workload, partial(peers.ecos, workload.problem, TOLERANCE)))
    yield _speedup(ours, [peer], times)


def against_highs(workload: Workload, times: float) -> Rows:
    yield (ours := smal.warm(workload).result)
    results = [
        _peer(name, workload, partial(peers.highs, workload.problem, method))
        for name, method in [("HiGHS simplex", "highs-ds"), ("HiGHS interior point", "highs-ipm")]
    ]
    yield from results
    yield _speedup(ours, results, times)


def in_gradients(workload: Workload, most: float) -> Rows:
    yield (ours := smal.warm(workload).result)
    seconds, _ = peers.openblas_gradient(workload.problem, workload.effort.seconds)
    yield Result("one gradient by OpenBLAS", seconds)
    yield Target("time, in gradients by OpenBLAS", ours.seconds / seconds, ours.fault, most=most)


def kernel(workload: Workload) -> Rows:
    their_seconds, expected = peers.openblas_gradient(workload.problem, workload.effort.seconds)
    our_seconds, gradient = smal.gradient(workload)
    error = np.abs(gradient - expected).max() / np.abs(expected).max()
    fault = "" if error < smal.ROUNDING else "wrong gradient"
    yield (ours := Result("smal", our_seconds, note=f"differs by {error:.0e}", fault=fault))
    yield (peer := Result("OpenBLAS", their_seconds))
    yield _speedup(ours, [peer], 1.5)


def lasso(workload: Workload) -> Rows:
    """The peers have no budget form, so they get the budget's multiplier as their penalty."""
    run = smal.warm(workload)
    yield run.result
    problem = workload.problem.penalised(run.answers[0]["multipliers"]["l1"])
    score = problem.judge(smal.point(run.answers[0], problem))
    note = f"the same point, at penalty {problem.penalty:.6g}"
    yield from _against_lassos(workload, problem, replace(run.result, scores=[score], note=note), 3)


def penalised(workload: Workload) -> Rows:
    problem = workload.problem.penalised(workload.problem.largest_penalty() / 20)
    yield from _against_lassos(workload, problem, smal.warm(workload, (problem.penalty,)).result, 1)


def path(workload: Workload, tolerance: float, threshold: float, times: float) -> Rows:
    """The penalties are glmnet's default for wide data."""
    penalties = tuple(workload.problem.largest_penalty() * np.geomspace(1, 0.01, 100))
    problems = [workload.problem.penalised(penalty) for penalty in penalties]
    yield (ours := smal.warm(workload, penalties, tolerance).result)
    attempt = partial(peers.glmnet, workload.problem, threshold, penalties, len(penalties))
    yield (peer := replace(_peer("glmnet", workload, attempt, problems), note=f"at {threshold:g}"))
    yield _speedup(ours, [peer], times, tolerance)


def huge(workload: Workload) -> Rows:
    yield (ours := smal.warm(workload).result)
    wide = smal.warm(Workload("fused-wide", workload.effort)).result
    fault = ours.fault or wide.fault
    yield Target("time, over that of fused-wide", ours.seconds / wide.seconds, fault, most=15)
    yield from _memory(smal.cold(workload), 1.3 * _dense_megabytes(workload) + 300)


def cold_start(workload: Workload) -> Rows:
    warm = smal.warm(workload).result
    yield (cold := smal.cold(workload).result)
    fault = warm.fault or cold.fault
    yield Target("seconds above the warm time", cold.seconds - warm.seconds, fault, most=0.7)


def certified(workload: Workload, heap: str = "") -> Rows:
    run = smal.warm(workload, heap=heap)
    nonzeros = len(run.answers[0]["coefficients"])
    yield replace(run.result, note=f"{run.result.note}, {nonzeros:,} nonzeros")
    what = f"seconds, in a heap of {heap}" if heap else "seconds"
    yield Target(what, run.result.seconds, run.result.fault)


def sparse_budget(workload: Workload) -> Rows:
    yield from _memory(smal.cold(workload, workload.libsvm(), "--index-base=0", heap="1700m"), 2000)


def csv(workload: Workload) -> Rows:
    """All but the solve counts as loading, the start of the JVM included."""
    file = workload.csv()
    run = smal.cold(workload, file, "--target=y", rounding=1e-5)
    yield from _memory(run, 1.5 * _dense_megabytes(workload) + 300)
    speed = file.stat().st_size / 1e6 / (run.process_seconds - run.result.seconds)
    yield Target("MB/s", speed, run.result.fault, least=150)


def _against_lassos(workload: Workload, problem: Problem, ours: Result, times: float) -> Rows:
    yield ours
    # glmnet's manual advises warm starts even for one penalty, so it runs both ways.
    descent = list(np.geomspace(problem.largest_penalty(), problem.penalty, 10))
    entrants: list[tuple[str, Callable[[float], Attempt], float]] = [
        ("scikit-learn", partial(peers.scikit_learn, problem), SCIKIT_LEARN_DEFAULT),
        ("glmnet", lambda t: peers.glmnet(problem, t, descent[-1:], 1), GLMNET_DEFAULT),
        ("glmnet, 10 warm starts", lambda t: peers.glmnet(problem, t, descent, 1), GLMNET_DEFAULT),
    ]
    results = []
    for name, solve, default in entrants:
        results.append(
            _tightened(name, workload, problem, solve, default, max(TOLERANCE, ours.gap))
        )
        yield results[-1]
    yield _speedup(ours, results, times)


def _tightened(
    name: str,
    workload: Workload,
    problem: Problem,
    solve: Callable[[float], Attempt],
    tolerance: float,
    gap: float,
) -> Result:
    """Lower a peer's tolerance by powers of ten until it reaches the gap. Only that run counts."""
    while True:
        seconds, points = solve(tolerance)
        result = Result(name, seconds, [problem.judge(points[0])], f"at {tolerance:.0e}")
        if result.gap <= gap:
            break
        if tolerance <= TIGHTEST or seconds > workload.effort.limit:
            return replace(result, note=f"{result.note}, still short of the gap")
        # A gap falls about as fast as the tolerance, or slower, so whole decades can be skipped.
        tolerance /= 10 ** max(1, int(math.log10(result.gap / gap)))
    if seconds < workload.effort.seconds:
        seconds, _ = peers.repeated(partial(solve, tolerance), workload.effort.seconds, seconds)
    return replace(result, seconds=seconds)


def _peer(
    name: str, workload: Workload, attempt: Callable[[], Attempt], problems: Sequence[Problem] = ()
) -> Result:
    seconds, points = peers.repeated(attempt, workload.effort.seconds)
    pairs = zip(problems or [workload.problem], points, strict=True)
    return Result(name, seconds, [problem.judge(point) for problem, point in pairs])


def _speedup(
    ours: Result, others: list[Result], times: float, tolerance: float = TOLERANCE
) -> Target:
    fastest = min(others, key=lambda other: other.seconds)
    refuted = any(other.undercuts(ours, tolerance) for other in others)
    fault = ours.fault or ("a peer's objective is lower" if refuted else "")
    ratio = fastest.seconds / ours.seconds
    return Target(f"times faster than {fastest.solver}", ratio, fault, least=times)


def _memory(run: smal.Run, megabytes: float) -> Rows:
    yield run.result
    yield Target("peak MB", run.peak_megabytes, run.result.fault, most=megabytes)


def _dense_megabytes(workload: Workload) -> float:
    return 8 * math.prod(workload.problem.features.shape) / 1e6


COLD = (
    "fused-1k",
    "fused-5k",
    "fused-wide",
    "lasso-wide",
    "np-5k",
    "fused-tall",
    "np-tall",
    "fused-huge",
)

# name: (workload, race)
RACES: dict[str, tuple[str, Callable[[Workload], Rows]]] = {
    "fused-1k": ("fused-1k", partial(against_ecos, times=200)),
    "fused-5k": ("fused-5k", partial(against_ecos, times=500)),
    "fused-wide": ("fused-wide", partial(in_gradients, most=100)),
    "lasso-wide": ("lasso-wide", lasso),
    "np-5k": ("np-5k", partial(against_highs, times=50)),
    "fused-tall": ("fused-tall", partial(in_gradients, most=15)),
    "np-tall": ("np-tall", partial(in_gradients, most=400)),
    "fused-huge": ("fused-huge", huge),
    "kernel": ("kernel", kernel),
    "path-tight": ("lasso-wide", partial(path, tolerance=TOLERANCE, threshold=1e-14, times=5)),
    "path-loose": ("lasso-wide", partial(path, tolerance=1e-3, threshold=GLMNET_DEFAULT, times=1)),
    "sparse-budget": ("sparse", sparse_budget),
    "sparse-penalty": ("sparse", penalised),
    "dense-wide": ("dense-wide", certified),
    "denoise": ("denoise", partial(certified, heap="1g")),
    "csv": ("fused-tall", csv),
    **{f"cold-{name}": (name, cold_start) for name in COLD},
}
