"""Constrained regression, classification and portfolios, each proven by a duality gap.

The estimators follow scikit-learn. The solver runs in a JVM, which starts on first use.
"""

from ._classification import Classifier, ClassifierCV, HeldOut, NeymanPearson, NeymanPearsonCV
from ._errors import InfeasibleError, UnboundedError
from ._files import load, load_path
from ._kernels import KernelClassifier, KernelClassifierCV
from ._linear import LinearConstraint
from ._paths import Path, path
from ._portfolios import Frontier, Portfolio, cvar_frontier, cvar_portfolio
from ._problems import Solution, solve
from ._regression import Cox, CoxCV, Regressor, RegressorCV
from ._report import Report
from ._solver import Backend, MeasureValue, PaperSchedule, backends

__all__ = [
    "Backend",
    "Classifier",
    "ClassifierCV",
    "Cox",
    "CoxCV",
    "Frontier",
    "HeldOut",
    "InfeasibleError",
    "KernelClassifier",
    "KernelClassifierCV",
    "LinearConstraint",
    "MeasureValue",
    "NeymanPearson",
    "NeymanPearsonCV",
    "PaperSchedule",
    "Path",
    "Portfolio",
    "Regressor",
    "RegressorCV",
    "Report",
    "Solution",
    "UnboundedError",
    "backends",
    "cvar_frontier",
    "cvar_portfolio",
    "load",
    "load_path",
    "path",
    "solve",
]
