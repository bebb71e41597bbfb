"""The referee against closed forms, and the claims of smal that must count as faults."""

import math
import unittest
from dataclasses import replace

import numpy as np

from race import folds, smal
from race.data import Data
from race.general import HIGHS_SIMPLEX
from race.linear import CrossValidation, NeymanPearson, Regression
from race.processes import RaceError
from race.referee import L1, L2, LOGISTIC, TV, grouped
from race.report import Summary
from race.rivals import LARS, SCIKIT_LEARN, continued
from race.task import Task


def one(*values: float) -> np.ndarray:
    return np.array(values, float)


# Orthonormal, centred columns, with y = 5 + 3 x0 + x1. A penalty of 2 gives beta = (1, 0).
FEATURES = np.array([[1.0, 1], [1, -1], [-1, 1], [-1, -1]])
DATA = Data(FEATURES, 5 + FEATURES @ [3, 1])
BUDGETED = Regression(DATA, budgets={L1: one(1)})
PENALISED = BUDGETED.penalised(one(2))
OPTIMUM = one(5, 1, 0)[None]

# A group shrinks along itself, here to half its length.
GROUPED = BUDGETED.penalised(one(math.sqrt(10) / 2), grouped(2))

# The labels follow x0, so the loss is log(1 + exp(-b)), whose slope is -1/4 at b = log 3.
LABELS = Regression(Data(FEATURES, FEATURES[:, 0]), LOGISTIC).penalised(one(0.25))

OPTIMA = [
    (BUDGETED, OPTIMUM, 2.5),
    (PENALISED, OPTIMUM, 4.5),
    (GROUPED, one(5, 1.5, 0.5)[None], 3.75),
    (LABELS, one(0, math.log(3), 0)[None], math.log(4 / 3) + math.log(3) / 4),
]


class RefereeTest(unittest.TestCase):
    def test_the_optimum_has_no_gap(self) -> None:
        for task, point, optimum in OPTIMA:
            scores = task.judge(point)
            np.testing.assert_allclose(
                [*scores.objectives, scores.violation, scores.gap], [optimum, 0, 0], atol=1e-14
            )

    def test_no_point_proves_more_than_the_optimum(self) -> None:
        random = np.random.default_rng(0)
        for task, point, optimum in OPTIMA:
            for nearby in random.normal(point, 0.5, (200, 1, 3)):
                scores = task.judge(nearby)
                self.assertLessEqual(scores.objectives[0] * (1 - scores.gap), optimum + 1e-12)

    def test_the_largest_penalty_is_the_dual_norm_of_the_null_gradient(self) -> None:
        self.assertEqual(BUDGETED.largest_penalty(), 3)
        self.assertEqual(BUDGETED.largest_penalty(grouped(2)), math.sqrt(10))
        self.assertEqual(LABELS.largest_penalty(), 0.5)

    def test_the_violation_is_the_worst_relative_excess(self) -> None:
        for budgets in {L1: one(3.5)}, {L2: one(2.5)}, {TV: one(3.5), L1: one(6)}:
            task = replace(BUDGETED, budgets=budgets)
            self.assertEqual(task.judge(one(0, 3, -4)[None]).violation, 1)

    def test_each_class_has_its_own_hinge_loss(self) -> None:
        task = NeymanPearson(Data(FEATURES, one(1, 1, 0, 0)), 0.5, {})
        scores = task.judge(one(0.25, 0.5, 0)[None])
        self.assertEqual([*scores.objectives, scores.violation], [0.25, 0.5])

    def test_a_budget_form_has_the_paths_distinct_nonzero_measures(self) -> None:
        points = np.array([[5.0, 0, 0], [5, 1, 0], [5, 1, 0], [5, 2.5, 0.5]])
        form = BUDGETED.penalised(one(3, 2, 2, 0.5)).budget_form(points)
        assert form is not None
        self.assertEqual(form[0].arguments()[-1], "--budget=l1=1.0,3.0")
        np.testing.assert_array_equal(form[1], points[[1, 3]])

    def test_the_rivals_of_scikit_learn_and_scipy_solve_the_referees_problems(self) -> None:
        path = BUDGETED.penalised(one(3, 2, 0.5))
        for rival in SCIKIT_LEARN, LARS:
            points = rival.prepare(path)(1e-10).points
            np.testing.assert_allclose(points, [[5, 0, 0], [5, 1, 0], [5, 2.5, 0.5]], atol=1e-9)
        for rival in LARS, continued(SCIKIT_LEARN):
            np.testing.assert_allclose(rival.prepare(PENALISED)(1e-10).points, OPTIMUM)
        task = NeymanPearson(Data(FEATURES, one(1, 1, 0, 0)), 0.25, {L1: one(0.5)})
        vertex = HIGHS_SIMPLEX.prepare(task)(math.nan).points
        self.assertAlmostEqual(task.judge(vertex).objectives[0], 0.75)

    def test_the_folds_follow_javas_shuffle(self) -> None:
        shuffled = [4, 10, 3, 8, 1, 7, 11, 5, 2, 9, 6, 0]
        self.assertEqual(list(folds.deal(12)[shuffled]), [*range(10), 0, 1])


class FaultTest(unittest.TestCase):
    def faults(self, task: Task = BUDGETED, **changes: object) -> tuple[str, ...]:
        answer = {"status": "optimal", "objective": 2.5, "coefficients": {"x0": 1}, "intercept": 5}
        return smal.judge(task, 1, answer | changes, 1e-6).faults

    def test_each_false_claim_is_a_fault(self) -> None:
        self.assertEqual(self.faults(), ())
        self.assertEqual(self.faults(status="stalled"), ("stalled",))
        self.assertEqual(self.faults(objective=2.4999), ("wrong objective",))
        self.assertEqual(self.faults(objective=1, coefficients={"x0": 2}), ("infeasible point",))

    def test_a_path_needs_all_its_points(self) -> None:
        with self.assertRaisesRegex(RaceError, "1 of 2 points"):
            self.faults(replace(BUDGETED, budgets={L1: one(1, 2)}))

    def test_a_cross_validation_is_judged_at_its_choice(self) -> None:
        task = CrossValidation(DATA, replace(BUDGETED, budgets={L1: one(0.5, 1)}))
        self.assertEqual(self.faults(task, measures=[{"name": "l1", "setting": 1}]), ())
        tighter = [{"name": "l1", "setting": 0.5}]
        self.assertEqual(self.faults(task, measures=tighter), ("infeasible point",))

    def test_a_race_with_a_fault_has_no_ratio(self) -> None:
        summary = Summary((4, 2), 1, "LARS", 3, 2, math.nan, 1, 100, [])
        self.assertEqual(summary.cells()[2:6], ["LARS 3", "3", "2", ""])
        self.assertEqual(replace(summary, faults=["stalled"]).cells()[3], "**stalled**")
