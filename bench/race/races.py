"""The races, in sets. To add one, give a workload and its rivals a line here."""

from collections.abc import Callable, Iterator
from pathlib import Path

from race import families, real
from race.contest import Contest, Effort
from race.data import Data
from race.families import COX, MULTINOMIAL, POISSON, TARGETS, family_path
from race.folded import folded
from race.general import ECOS, HIGHS_INTERIOR, HIGHS_SIMPLEX
from race.kernels import LIBSVM
from race.kinked import LIBLINEAR_DUAL, QUANTREG
from race.portfolios import CVQP
from race.products import Products
from race.referee import LOGISTIC, grouped
from race.report import Row
from race.rivals import (
    ADELIE,
    CV_GLMNET,
    GLMNET,
    LARS,
    LASSO_CV,
    LIBLINEAR,
    SCIKIT_LEARN,
    SERIAL_ADELIE,
    SKGLM,
    continued,
    untuned,
)
from race.signals import CLARABEL, CLARABEL_DUAL, CONDAT, DOUGLAS_RACHFORD, KOLMOGOROV, PROX_TV
from race.workloads import (
    Generated,
    alike,
    cross_validated,
    denoising,
    discs,
    exported,
    filtering,
    fit,
    kernel_learning,
    neighbours,
    neyman_pearson,
    path,
    portfolio,
    quantile,
    ramps,
    steps,
    support_vectors,
    text,
)

Race = Callable[[Path, Effort], Iterator[Row]]

SMOOTH: dict[str, Race] = {
    "lasso-easy": Contest(
        fit(Generated(neighbours, 3_000, 20_000), 25), [ADELIE, continued(ADELIE), SKGLM, GLMNET]
    ),
    "lasso-hard": Contest(fit(Generated(alike, 1_000, 5_000), 1_000), [LARS, SKGLM]),
    "lasso-text": Contest(
        fit(Generated(text, 100_000, 200_000), 100), [SKGLM, ADELIE, continued(ADELIE), GLMNET]
    ),
    "housing7": Contest(fit(real.housing, 10_000), [SKGLM, LARS]),
    "path-easy": Contest(
        path(Generated(neighbours, 1_000, 10_000), 100), [ADELIE, SERIAL_ADELIE, GLMNET]
    ),
    "path-tall": Contest(
        path(Generated(neighbours, 30_000, 1_000), 1_000), [SCIKIT_LEARN, LARS, GLMNET]
    ),
    "path-hard": Contest(path(Generated(alike, 500, 5_000), 1_000), [LARS, ADELIE, GLMNET]),
    "cv-tall": Contest(
        cross_validated(path(Generated(neighbours, 10_000, 200), 10_000), standardize=True),
        [LASSO_CV, CV_GLMNET],
    ),
    "cv-wide": Contest(
        cross_validated(path(Generated(neighbours, 200, 20_000), 100), standardize=True),
        [CV_GLMNET, folded(SERIAL_ADELIE)],
    ),
    "cv-tecator": Contest(
        cross_validated(path(real.tecator, 10_000), standardize=False),
        [folded(LARS), untuned(CV_GLMNET)],
    ),
    "cv-fused": Contest(cross_validated(real.fused_tecator, standardize=False)),
    "logistic-easy": Contest(
        fit(Generated(neighbours, 5_000, 5_000, LOGISTIC), 50), [SKGLM, ADELIE, GLMNET]
    ),
    "logistic-text": Contest(
        fit(Generated(text, 100_000, 200_000, LOGISTIC), 100), [LIBLINEAR, SKGLM, ADELIE, GLMNET]
    ),
    "logistic-path": Contest(
        path(Generated(neighbours, 1_000, 10_000, LOGISTIC), 100), [ADELIE, SERIAL_ADELIE, GLMNET]
    ),
    "group-path": Contest(
        path(Generated(neighbours, 1_000, 10_000, group_size=10), 100, grouped(10)),
        [ADELIE, SERIAL_ADELIE],
    ),
    "leukaemia": Contest(path(real.leukaemia, 100), [SERIAL_ADELIE, ADELIE, GLMNET]),
    "wordnet": Contest(fit(real.wordnet, 1_000), [LIBLINEAR, SKGLM, GLMNET]),
}

FAMILIES: dict[str, Race] = {
    "poisson-path": Contest(family_path(POISSON, 1_000, 10_000), families.RIVALS),
    "classes-path": Contest(family_path(MULTINOMIAL, 1_000, 10_000), [families.GLMNET]),
    "classes-joint": Contest(family_path(MULTINOMIAL, 1_000, 10_000, joint=True), families.RIVALS),
    "targets-path": Contest(family_path(TARGETS, 1_000, 10_000, joint=True), families.RIVALS),
    "cox-path": Contest(family_path(COX, 1_000, 10_000), families.RIVALS),
}

CONSTRAINED: dict[str, Race] = {
    "fused-1k": Contest(exported("fused-1k"), [ECOS], limit=300),
    "fused-5k": Contest(exported("fused-5k"), [ECOS], limit=300),
    "fused-wide": Contest(exported("fused-wide")),
    "fused-tall": Contest(exported("fused-tall")),
    "fused-huge": Contest(exported("fused-huge")),
    "dense-wide": Contest(exported("dense-wide")),
    "np-5k": Contest(neyman_pearson("np-5k"), [HIGHS_INTERIOR, HIGHS_SIMPLEX], limit=60),
    "np-tall": Contest(neyman_pearson("np-tall")),
    "denoise": Contest(denoising, heap="1g"),
    "csv": Contest(exported("fused-tall", Data.saved_as_csv)),
}

LARGE: dict[str, Race] = {
    "lasso-wide": Contest(fit(exported("lasso-wide"), 14.2), [SKGLM, ADELIE, SCIKIT_LEARN, GLMNET]),
    "path-tight": Contest(path(exported("lasso-wide"), 100), [ADELIE, LARS, GLMNET], limit=120),
    "path-loose": Contest(path(exported("lasso-wide"), 100), [ADELIE, GLMNET], tolerance=1e-3),
    "sparse-budget": Contest(exported("sparse", Data.saved), heap="1700m"),
    "sparse-penalty": Contest(fit(exported("sparse", Data.saved), 20), [GLMNET, SKGLM, ADELIE]),
}

NONSMOOTH: dict[str, Race] = {
    "quantile-easy": Contest(
        quantile(Generated(neighbours, 20_000, 200, heavy_tails=True), 50), [QUANTREG]
    ),
    "quantile-hard": Contest(
        quantile(Generated(alike, 2_000, 1_000, heavy_tails=True), 1_000), [QUANTREG]
    ),
    "svm-text": Contest(
        support_vectors(Generated(text, 100_000, 200_000, LOGISTIC)), [LIBLINEAR_DUAL]
    ),
    "cvar-wide": Contest(portfolio(10_000, 2_000), [CVQP], limit=60),
    "cvar-tall": Contest(portfolio(100_000, 200), [CVQP], limit=60),
    "tv-1d": Contest(filtering(steps, 1_000_000, "differences", 5), [PROX_TV, CONDAT]),
    "tv-2d": Contest(
        filtering(discs, 160_000, "grid_differences", 0.5), [KOLMOGOROV, DOUGLAS_RACHFORD]
    ),
    "trend-easy": Contest(
        filtering(ramps, 50_000, "second_differences", 10), [CLARABEL, CLARABEL_DUAL]
    ),
    "trend-hard": Contest(
        filtering(ramps, 20_000, "second_differences", 1_000), [CLARABEL, CLARABEL_DUAL]
    ),
}

KERNELS: dict[str, Race] = {
    "svm-kernel": Contest(kernel_learning("rbf:0.05"), [LIBSVM]),
    "four-kernels": Contest(kernel_learning("linear", "rbf:0.01", "rbf:0.05", "rbf:0.25", p=2)),
}

PRODUCTS: dict[str, Race] = {
    "products-wide": Products(Generated(neighbours, 2_000, 20_000)),
    "products-tall": Products(Generated(neighbours, 50_000, 1_000)),
    "products-text": Products(Generated(text, 100_000, 200_000)),
}

SETS = {
    "smooth": SMOOTH,
    "families": FAMILIES,
    "constrained": CONSTRAINED,
    "large": LARGE,
    "nonsmooth": NONSMOOTH,
    "kernels": KERNELS,
    "products": PRODUCTS,
}
RACES = {name: race for races in SETS.values() for name, race in races.items()}
