"""The search for a rival's tolerance, on rivals whose errors and times are known."""

import math
import signal
import unittest
from collections.abc import Callable

import numpy as np

from race.processes import RaceError
from race.task import Attempt, Scores
from race.test_judging import OPTIMUM, PENALISED, one
from race.tuning import Record, Rival, Trial, tune


def off_by(error: float, seconds: float = 1) -> Attempt:
    """A wrong intercept adds half its square to the optimum of 4.5."""
    return Attempt(seconds, OPTIMUM + one(3 * math.sqrt(error), 0, 0))


def tuned(
    solve: Callable[[float], Attempt], digits: int, fastest: float = 9, limit: float = 60
) -> Trial | None:
    record = Record(1e-6)
    record.add(PENALISED.judge(OPTIMUM))
    return tune(Rival("rival", lambda task: solve, digits), PENALISED, record, fastest, limit, 0)


class TuningTest(unittest.TestCase):
    def test_the_loosest_accurate_tolerance_is_found_from_either_side(self) -> None:
        for power, loosest in (1, 7), (2, 4), (7, 1):
            for start in 1, 4, 9:
                trial = tuned(lambda t, power=power: off_by(2 * t**power), start)
                assert trial is not None
                self.assertEqual((trial.digits, trial.accurate), (loosest, True))

    def test_a_rival_that_is_already_too_slow_is_not_tightened(self) -> None:
        trial = tuned(off_by, 2, fastest=0.5)
        assert trial is not None
        self.assertEqual((trial.digits, trial.accurate), (2, False))

    def test_a_rival_that_never_converges_is_not_accurate(self) -> None:
        for error in 1e-3, math.nan:
            trial = tuned(lambda t, error=error: off_by(error), 2)
            assert trial is not None
            self.assertFalse(trial.accurate)

    def test_a_solve_that_hangs_is_cut_short(self) -> None:
        self.assertIsNone(tuned(lambda t: signal.pause(), 2, limit=0))

    def test_a_rival_must_give_every_point(self) -> None:
        with self.assertRaisesRegex(RaceError, "after 0 points"):
            tuned(lambda t: Attempt(1, np.empty((0, 3))), 2)

    def test_only_a_feasible_point_sets_a_record(self) -> None:
        record, ours = Record(1e-6), Scores(one(1, 2))
        record.add(Scores(one(0.5, 2), violation=0.01))
        self.assertEqual(record.error(ours), 0)
        record.add(Scores(one(0.5, 2)))
        self.assertEqual(record.error(ours), 1)
