"""The specialists in penalised regression. Each imports its package only when it runs."""

import warnings
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import Lasso, LassoCV, lars_path, lasso_path
from threadpoolctl import threadpool_limits

from race import folds, r
from race.data import Data
from race.linear import CrossValidation, Regression
from race.processes import THREADS
from race.referee import LOGISTIC, Array
from race.task import Attempt
from race.tuning import Rival, Solve, timed

# So many that a rival's tolerance stops it, and not the count of its steps.
STEPS = 10**8

WARM_STARTS = 10

# The referee judges convergence.
warnings.simplefilter("ignore", ConvergenceWarning)


def _adelie(task: Regression, threads: int) -> Solve:
    import adelie

    x, y = task.data.by_column(), task.data.response
    matrix = (adelie.matrix.sparse if sparse.issparse(x) else adelie.matrix.dense)(
        x, n_threads=threads
    )
    family = adelie.glm.binomial((y + 1) / 2) if task.loss is LOGISTIC else adelie.glm.gaussian(y)
    groups = np.arange(0, x.shape[1], task.measure.group_size)

    def solve(tolerance: float) -> Attempt:
        seconds, state = timed(
            lambda: adelie.grpnet(
                matrix,
                family,
                groups=groups,
                penalty=np.ones(len(groups)),
                lmda_path=task.penalties,
                intercept=task.intercept,
                tol=tolerance,
                irls_tol=tolerance,
                max_iters=STEPS,
                early_exit=False,
                n_threads=threads,
                progress_bar=False,
            )
        )
        return Attempt(seconds, np.column_stack([state.intercepts, state.betas.toarray()]))

    return solve


def _skglm(task: Regression) -> Solve:
    from skglm import datafits, penalties, solvers

    [penalty] = task.penalties
    x, y = task.data.by_column(), task.data.response
    if task.loss is LOGISTIC:
        solver, datafit = solvers.ProxNewton, datafits.Logistic()
    else:
        solver, datafit = solvers.AndersonCD, datafits.Quadratic()

    def solve(tolerance: float) -> Attempt:
        tuned = solver(tol=tolerance, max_iter=STEPS, fit_intercept=task.intercept)
        seconds, (w, _, _) = timed(lambda: tuned.solve(x, y, datafit, penalties.L1(penalty)))
        return Attempt(seconds, (np.roll(w, 1) if task.intercept else np.r_[0, w])[None])

    return solve


def _compile_skglm(task: Regression) -> None:
    corner = Data(task.data.features[:40, :20], task.data.response[:40])
    small = replace(task, data=corner)
    _skglm(small.penalised(np.array([small.largest_penalty() / 10])))(1e-10)


def _liblinear(task: Regression) -> Solve:
    from liblinear import liblinearutil as library

    assert task.loss is LOGISTIC and not task.intercept
    [penalty] = task.penalties
    rows, columns = task.data.features.shape
    problem = library.problem(task.data.response, sparse.csr_matrix(task.data.features))

    def solve(tolerance: float) -> Attempt:
        options = library.parameter(f"-q -s 6 -c {1 / (rows * penalty)} -e {tolerance}")
        seconds, model = timed(lambda: library.train(problem, options))
        weights, _ = model.get_decfun(model.get_labels().index(1))
        return Attempt(seconds, np.pad(weights, (1, columns - len(weights)))[None])

    return solve


def _scikit_learn(task: Regression) -> Solve:
    """Tall data is worked on through its Gram matrix."""
    if sparse.issparse(task.data.features):
        return _sparse_scikit_learn(task)
    centred = Centred(task)

    def solve(tolerance: float) -> Attempt:
        options = {"tol": tolerance, "max_iter": STEPS, "copy_X": False}
        seconds, (_, beta, _) = timed(
            lambda: lasso_path(centred.x, centred.y, alphas=task.penalties, **options)
        )
        return Attempt(seconds, centred.points(beta.T))

    return solve


def _sparse_scikit_learn(task: Regression) -> Solve:
    [penalty], x = task.penalties, task.data.by_column()

    def solve(tolerance: float) -> Attempt:
        options = {"tol": tolerance, "max_iter": STEPS, "copy_X": False}
        lasso = Lasso(penalty, fit_intercept=task.intercept, **options)
        seconds, _ = timed(lambda: lasso.fit(x, task.data.response))
        return Attempt(seconds, np.r_[lasso.intercept_, lasso.coef_][None])

    return solve


def _lars(task: Regression) -> Solve:
    """The path is linear between its knots, so interpolation is exact. That is off the clock."""
    centred = Centred(task)
    # It reserves the square of this many numbers, so the limit is generous and no more.
    steps = 20 * min(centred.x.shape)
    options = {"method": "lasso", "Gram": "auto", "max_iter": steps, "return_path": task.size > 1}

    def solve(tolerance: float) -> Attempt:
        seconds, (knots, _, beta) = timed(
            lambda: lars_path(centred.x, centred.y, alpha_min=task.penalties[-1], **options)
        )
        if task.size == 1:
            return Attempt(seconds, centred.points(beta[None]))
        places = np.interp(-task.penalties, -knots, np.arange(len(knots)))
        before = np.minimum(places.astype(int), len(knots) - 2)
        shares = places - before
        between = beta[:, before] * (1 - shares) + beta[:, before + 1] * shares
        return Attempt(seconds, centred.points(between.T))

    return solve


class Centred:
    """Dense least squares with the intercept eliminated, for the solvers that have none."""

    def __init__(self, task: Regression) -> None:
        self.x, y = task.data.by_column(), task.data.response
        self._means, self._mean = task.intercept * self.x.mean(0), task.intercept * y.mean()
        self.x -= self._means
        self.y = y - self._mean

    def points(self, beta: Array) -> Array:
        return np.column_stack([self._mean - beta @ self._means, beta])


def _glmnet(task: Regression, **more: Any) -> Solve:
    run = r.start(
        "glmnet",
        task.data.folder,
        task.data.features,
        y=task.data.response,
        penalties=task.penalties,
        logistic=task.loss is LOGISTIC,
        intercept=task.intercept,
        **more,
    )
    shape = task.size, 1 + task.data.features.shape[1]

    def solve(tolerance: float) -> Attempt:
        seconds, numbers = run(tolerance)
        points, held_out = np.split(numbers, [shape[0] * shape[1]])
        return Attempt(seconds, points.reshape(shape), held_out)

    return solve


def _cv_glmnet(task: CrossValidation) -> Solve:
    dealt = folds.deal(len(task.data.response))
    return _glmnet(task.path, folds=dealt + 1, standardize=task.standardize, cores=THREADS)


def _lasso_cv(task: CrossValidation) -> Solve:
    """It standardises no fold, and refits one penalty. The judged path is off the clock."""
    x, y, dealt = task.data.by_column(), task.data.response, folds.deal(len(task.data.response))
    splits = [(np.flatnonzero(dealt != k), np.flatnonzero(dealt == k)) for k in range(folds.FOLDS)]
    whole = _scikit_learn(task.path)

    def solve(tolerance: float) -> Attempt:
        options = {"tol": tolerance, "max_iter": STEPS, "cv": splits, "n_jobs": THREADS}
        search = LassoCV(alphas=task.path.penalties, **options)
        with threadpool_limits(1):
            seconds, _ = timed(lambda: search.fit(x, y))
        held_out = np.average(search.mse_path_, 1, np.bincount(dealt)) / 2
        return Attempt(seconds, whole(tolerance).points, held_out)

    return solve


def continued(rival: Rival) -> Rival:
    """The rival reaches one penalty through warm starts at larger ones."""

    def prepare(task: Regression) -> Solve:
        descent = np.geomspace(task.largest_penalty(), task.penalties[0], WARM_STARTS)
        along = rival.prepare(task.penalised(descent))

        def solve(tolerance: float) -> Attempt:
            attempt = along(tolerance)
            return replace(attempt, points=attempt.points[-1:])

        return solve

    return replace(rival, name=f"{rival.name}, {WARM_STARTS} warm starts", prepare=prepare)


def untuned(rival: Rival) -> Rival:
    """The rival keeps its default tolerance, however accurate that is."""

    def prepare(task: Any) -> Solve:
        solve = rival.prepare(task)
        return lambda _: solve(10.0 ** -(rival.digits or 0))

    return Rival(f"{rival.name}, at its default", prepare)


ADELIE = Rival("adelie", partial(_adelie, threads=THREADS), 7)
SERIAL_ADELIE = Rival("adelie, 1 thread", partial(_adelie, threads=1), 7)
SKGLM = Rival("skglm", _skglm, 4, _compile_skglm)
LIBLINEAR = Rival("liblinear", _liblinear, 2)
SCIKIT_LEARN = Rival("scikit-learn", _scikit_learn, 4)
LARS = Rival("LARS", _lars)
GLMNET = Rival("glmnet", _glmnet, 7)
CV_GLMNET = Rival("cv.glmnet", _cv_glmnet, 7)
LASSO_CV = Rival("LassoCV", _lasso_cv, 4)
