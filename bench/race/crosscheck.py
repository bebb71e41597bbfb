"""Judges smal's answers to the stress problems by those of ECOS and HiGHS."""

import json
import sys
from collections import Counter
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

import numpy as np

from race.cones import Reply, solve
from race.processes import RaceError
from race.stress import Stress

# What smal's "optimal" promises.
GAP = 1e-6
VIOLATION = 1e-8
# A peer's point is never exactly feasible, so it may fall a little below a true bound.
PEER_VIOLATION = 1e-9
BOUND_SLACK = 1e-8


class Verdict(Enum):
    OPTIMUM = "agree on the optimum"
    INFEASIBLE = "agree on infeasibility"
    PEER_FAILED = "the peer fell short"
    UNFINISHED = "smal did not certify"
    FAULT = "smal is contradicted"


@dataclass(frozen=True)
class Answer:
    status: str
    point: list[float]
    bound: float


def judge(problem: Stress, answer: Answer, reply: Reply) -> tuple[Verdict, str]:
    """Compare points by the definitions alone: no solver's own objective is believed."""
    ours = np.array(answer.point)
    theirs = None if reply.point is None else problem.point(reply.point)
    violation = np.inf if theirs is None else problem.violation(theirs)
    rival = np.inf
    if theirs is not None and violation <= PEER_VIOLATION:
        rival = problem.objective(theirs)
    objective = problem.objective(ours)
    scale = max(objective, 1e-6 * problem.objective(0 * ours)) or 1
    if answer.status == "INFEASIBLE":
        if rival < np.inf:
            return Verdict.FAULT, "the peer has a feasible point"
        if reply.infeasible:
            return Verdict.INFEASIBLE, ""
        return Verdict.PEER_FAILED, "neither a feasible point nor a proof that there is none"
    if answer.status == "UNBOUNDED":
        return Verdict.FAULT, "a nonnegative objective is called unbounded"
    if answer.bound > rival + BOUND_SLACK * scale:
        return Verdict.FAULT, f"the bound is {(answer.bound - rival) / scale:.1e} above the peer"
    if answer.status != "OPTIMAL":
        return Verdict.UNFINISHED, answer.status
    if not problem.violation(ours) <= VIOLATION:
        return Verdict.FAULT, f"smal's violation is {problem.violation(ours):.1e}"
    if reply.infeasible:
        return Verdict.PEER_FAILED, "it claims infeasibility, but smal's point is feasible"
    if rival == np.inf:
        return Verdict.PEER_FAILED, f"its violation is {violation:.1e}"
    excess = (objective - rival) / scale
    if not excess <= GAP:
        return Verdict.FAULT, f"smal's objective is {excess:.1e} above the peer's"
    if excess < -GAP:
        return Verdict.PEER_FAILED, f"its objective is {-excess:.1e} above smal's"
    return Verdict.OPTIMUM, ""


def main(path: Path) -> int:
    """Print each seed without agreement, and then the counts. Fail if smal is contradicted."""
    cases = [json.loads(line) for line in path.read_text().splitlines()]
    problems = [Stress(**case["problem"]) for case in cases]
    programmes = [problem.programme() for problem in problems]
    counts: dict[Verdict, Counter[str]] = {verdict: Counter() for verdict in Verdict}
    replies = solve(programmes)
    for case, problem, programme, reply in zip(cases, problems, programmes, replies, strict=True):
        verdict, reason = judge(problem, Answer(**case["answer"]), reply)
        counts[verdict][programme.peer] += 1
        if reason:
            print(
                f"seed {case['seed']}, {problem.loss}, {programme.peer}: {verdict.value}: {reason}"
            )
    print(f"{'':24}{'ECOS':>6}{'HiGHS':>6}")
    for verdict, count in counts.items():
        print(f"{verdict.value:24}{count['ECOS']:6}{count['HiGHS']:6}")
    return 1 if counts[Verdict.FAULT] else 0


if __name__ == "__main__":
    try:
        sys.exit(main(Path(sys.argv[1])))
    except RaceError as error:
        sys.exit(f"crosscheck: {error}")
