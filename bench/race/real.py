"""Real data, read from the packages that ship it. The scale does not change it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.preprocessing import PolynomialFeatures, minmax_scale

from race.data import Data, standardized
from race.linear import Regression
from race.processes import BENCH, execute
from race.referee import L1, LOGISTIC, TV, Array
from race.workloads import tf_idf

NOUNS = Path("/usr/share/wordnet/data.noun")

# The number of WordNet's lexicographer file noun.artifact.
ARTIFACTS = "06"


def housing(folder: Path, scale: float) -> Regression:
    """All monomials of degree up to 7 in the 13 columns, each first scaled to [-1, 1]."""
    table = _from_r("MASS::Boston", folder)
    features = PolynomialFeatures(7).fit_transform(minmax_scale(table[:, :-1], (-1, 1)))
    return Regression(Data(features, table[:, -1]).saved(folder), intercept=False)


def leukaemia(folder: Path, scale: float) -> Regression:
    """Tell the patients with the BCR/ABL fusion from those with no abnormality."""
    table = _from_r(
        "library(ALL); data(ALL); kind <- ALL$mol.biol;"
        "cbind(t(exprs(ALL)), 2 * (kind == 'BCR/ABL') - 1)[kind %in% c('BCR/ABL', 'NEG'), ]",
        folder,
    )
    return Regression(Data(standardized(table[:, :-1]), table[:, -1]).saved(folder), LOGISTIC)


def wordnet(folder: Path, scale: float) -> Regression:
    """Tell artifacts from other nouns, by the words and pairs of words in their definitions."""
    lines = [line for line in NOUNS.read_text().splitlines() if not line.startswith(" ")]
    counts = CountVectorizer(ngram_range=(1, 2)).fit_transform(n.split("|", 1)[1] for n in lines)
    labels = np.array([1.0 if line.split()[1] == ARTIFACTS else -1.0 for line in lines])
    return Regression(Data(tf_idf(counts), labels).saved(folder), LOGISTIC, intercept=False)


def tecator(folder: Path, scale: float) -> Regression:
    """Predict the fat in meat from its spectrum."""
    table = np.loadtxt(BENCH.parent / "examples/tecator.csv", delimiter=",", skiprows=1)
    return Regression(Data(table[:, :-1], table[:, -1]).saved(folder))


def fused_tecator(folder: Path, scale: float) -> Regression:
    """With l1 and tv budgets, whose ranges smal finds."""
    return replace(tecator(folder, scale), budgets={L1: np.empty(0), TV: np.empty(0)})


def _from_r(table: str, folder: Path) -> Array:
    file = folder / "table"
    write = "writeBin(c(ncol(x), t(x)), commandArgs(TRUE))"
    execute("Rscript", "-e", f"x <- as.matrix({{{table}}}); {write}", file)
    numbers = np.fromfile(file)
    return numbers[1:].reshape(-1, int(numbers[0]))
