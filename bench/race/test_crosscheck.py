"""The crosscheck must accept a known optimum, and object to each kind of false answer."""

import math
import unittest

import numpy as np

from race.cones import Reply, solve
from race.crosscheck import Answer, Verdict, judge
from race.stress import Stress

# Minimise |3 - b| with |b| <= 1: the optimum is 2, at b = 1.
PROBLEM = Stress(
    loss="ABSOLUTE",
    features=np.ones((1, 1)),
    response=np.array([3.0]),
    unit=1,
    intercept=False,
    budgets={"L1": 1},
    penalties={},
    lower=-math.inf,
    upper=math.inf,
    total=math.nan,
    alpha=math.nan,
)
RIGHT = Answer("OPTIMAL", [1], 2)


class CrosscheckTest(unittest.TestCase):
    def setUp(self) -> None:
        self.enterContext(np.errstate(invalid="ignore"))

    def test_only_the_right_answer_passes(self) -> None:
        reply = Reply(False, np.ones(1))
        self.assertEqual(judge(PROBLEM, RIGHT, reply)[0], Verdict.OPTIMUM)
        for wrong in (
            Answer("OPTIMAL", [1 - 1e-5], 2),
            Answer("OPTIMAL", [1 + 1e-7], 1),
            Answer("OPTIMAL", [1], 2 + 1e-7),
            Answer("OPTIMAL", [math.nan], 2),
            Answer("INFEASIBLE", [0], -math.inf),
            Answer("UNBOUNDED", [0], -math.inf),
        ):
            with self.subTest(wrong):
                self.assertEqual(judge(PROBLEM, wrong, reply)[0], Verdict.FAULT)

    def test_a_failed_peer_is_not_agreement(self) -> None:
        points = None, np.array([0.9]), np.array([1.1]), np.array([math.nan])
        for reply in (Reply(True, None), *(Reply(False, point) for point in points)):
            with self.subTest(reply):
                self.assertEqual(judge(PROBLEM, RIGHT, reply)[0], Verdict.PEER_FAILED)

    def test_the_programme_has_the_known_optimum(self) -> None:
        [reply] = solve([PROBLEM.programme()])
        np.testing.assert_allclose(PROBLEM.point(reply.point), [1])
