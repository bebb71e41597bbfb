"""The referee against closed forms, and the ways in which a target must not be met."""

import unittest
from dataclasses import replace

import numpy as np

from race import peers, smal
from race.referee import Point, Problem, Score
from race.report import Result, Target

# Orthonormal, centred columns, with y = 5 + 3 x0 + x1. A penalty of 2 gives beta = (1, 0).
FEATURES = np.array([[1.0, 1], [1, -1], [-1, 1], [-1, -1]])
BUDGETED = Problem(FEATURES, 5 + FEATURES @ [3, 1], {"l1": 1})
OPTIMUM = Point(np.array([1.0, 0]), 5)


class RefereeTest(unittest.TestCase):
    def test_the_optimum_has_no_gap(self) -> None:
        self.assertEqual(BUDGETED.judge(OPTIMUM), Score(2.5, 0, 0))
        self.assertEqual(BUDGETED.penalised(2).judge(OPTIMUM), Score(4.5, 0, 0))
        self.assertEqual(BUDGETED.largest_penalty(), 3)

    def test_no_point_proves_more_than_the_optimum(self) -> None:
        for row in np.random.default_rng(0).normal([1, 0, 5], 1, (200, 3)):
            for problem, optimum in (BUDGETED, 2.5), (BUDGETED.penalised(2), 4.5):
                score = problem.judge(Point(row[:2], row[2]))
                assert score.gap is not None
                self.assertLessEqual(score.objective * (1 - score.gap), optimum + 1e-12)

    def test_the_violation_is_the_worst_relative_excess(self) -> None:
        point = Point(np.array([3.0, -4]), 0)
        for budgets in {"l1": 3.5}, {"l2": 2.5}, {"tv": 3.5, "l1": 6}:
            self.assertEqual(replace(BUDGETED, budgets=budgets).judge(point).violation, 1)

    def test_each_class_has_its_own_hinge_loss(self) -> None:
        problem = Problem(FEATURES, np.array([1.0, 1, 0, 0]), alpha=0.5)
        self.assertEqual(problem.judge(Point(np.array([0.5, 0]), 0.25)), Score(0.25, 0.5, None))

    def test_the_peers_in_python_solve_the_referees_problems(self) -> None:
        _, [lasso] = peers.scikit_learn(BUDGETED.penalised(2), 1e-10)
        np.testing.assert_allclose([*lasso.coefficients, lasso.intercept], [1, 0, 5])
        problem = Problem(FEATURES, np.array([1.0, 1, 0, 0]), {"l1": 0.5}, alpha=0.25)
        _, [vertex] = peers.highs(problem, "highs-ds")
        self.assertAlmostEqual(problem.judge(vertex).objective, 0.75)


class VerdictTest(unittest.TestCase):
    def fault(self, **changes: object) -> str:
        answer = {"status": "optimal", "objective": 2.5, "passes": 1, "backend": "cpu"}
        answer |= {"coefficients": {"x0": 1}, "intercept": 5} | changes
        return smal.judge("smal", 1, [BUDGETED], [answer]).fault

    def test_each_false_claim_is_a_fault(self) -> None:
        self.assertEqual(self.fault(), "")
        self.assertEqual(self.fault(status="stalled"), "stalled")
        self.assertEqual(self.fault(objective=2.4999), "wrong objective")
        self.assertEqual(self.fault(objective=1, coefficients={"x0": 2}), "infeasible point")

    def test_only_a_feasible_point_refutes_an_optimum(self) -> None:
        ours = Result("smal", 1, [Score(1, 0, None)])
        self.assertTrue(Result("peer", 1, [Score(0.99, 0, None)]).undercuts(ours, 1e-6))
        self.assertFalse(Result("peer", 1, [Score(0.99, 0.01, None)]).undercuts(ours, 1e-6))

    def test_a_target_needs_its_bound_and_no_fault(self) -> None:
        self.assertEqual(Target("", 3, "", least=3).cells()[-1], "met")
        self.assertEqual(Target("", 2.9, "", least=3).cells()[-1], "**missed**")
        self.assertEqual(Target("", 3.1, "", most=3).cells()[-1], "**missed**")
        self.assertEqual(Target("", 9, "stalled", least=3).cells()[-1], "**missed**: stalled")
