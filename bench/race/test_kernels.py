"""The referee of kernel classifiers, against closed forms."""

import math
import unittest

import numpy as np

from race.data import Data
from race.kernels import LIBSVM, KernelLearning

DATA = Data(np.array([[1.0], [3.0]]), np.array([-1.0, 1.0]))


class KernelLearningTest(unittest.TestCase):
    def test_the_widest_margin_costs_a_half(self) -> None:
        task = KernelLearning(DATA, ("linear", "rbf:1"))
        answer = {"intercept": -2, "support_rows": [0, 1], "support_coefficients": [-0.5, 0.5]}
        scores = task.judge(task.read(answer | {"theta": [1, 0]}))
        self.assertEqual((scores.objectives[0], scores.violation), (0.5, 0))
        self.assertEqual(task.judge(task.read(answer | {"theta": [1, 1]})).violation, 1)

    def test_libsvm_puts_both_rows_at_the_bound(self) -> None:
        task = KernelLearning(DATA, ("rbf:0.25",))
        [objective] = task.judge(LIBSVM.prepare(task)(1e-9).points).objectives
        self.assertAlmostEqual(objective, 1 + math.exp(-1))
