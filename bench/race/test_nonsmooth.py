"""The referees of the nonsmooth races, against values worked out by hand."""

import unittest

import numpy as np

from race.data import Data
from race.kinked import QuantileRegression, SupportVectors
from race.portfolios import Portfolio, cvar
from race.signals import Filtering

DATA = Data(np.array([[1.0], [3.0]]), np.array([-1.0, 1.0]))


class NonsmoothTest(unittest.TestCase):
    def test_a_quantile_weighs_each_side(self) -> None:
        scores = QuantileRegression(DATA, 0.9, 0.5).judge(np.array([[2.0, -1.0]]))
        self.assertAlmostEqual(scores.objectives[0], (0.1 * 2 + 0.9 * 2) / 2 + 0.5)

    def test_only_rows_within_the_margin_cost(self) -> None:
        scores = SupportVectors(DATA).judge(np.array([[0.0, 2.0]]))
        self.assertAlmostEqual(scores.objectives[0], (3 + 2) / 2)

    def test_the_boundary_scenario_counts_in_part(self) -> None:
        self.assertAlmostEqual(cvar(np.array([1.0, 4, 2, 3]), 0.625), (4 + 3 / 2) / 1.5)

    def test_a_portfolio_is_held_to_each_constraint(self) -> None:
        task = Portfolio(Data(np.array([[2.0, 1], [-2, -1]]), np.zeros(2)), 0.5, 1.5)
        for holdings, violation in ((0.5, 0.5), 0), ((1, 0), 1 / 3), ((-1, 2), 1), ((0, 0.5), 0.5):
            self.assertAlmostEqual(task.judge(np.array([[0, *holdings]])).violation, violation)

    def test_each_operator_has_its_own_differences(self) -> None:
        data, point = Data(np.eye(4), np.zeros(4)), np.array([[0.0, 0, 1, 4, 2]])
        for operator, size in (
            ("differences", 6),
            ("second_differences", 7),
            ("grid_differences", 8),
        ):
            self.assertEqual(Filtering(data, operator, 2).judge(point).objectives, 10.5 + 2 * size)
