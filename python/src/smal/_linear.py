"""The budgets, penalties and constraints of a linear model, as Java's objects."""

import functools
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import (
    flag,
    integer,
    is_position,
    is_several,
    mapping,
    number,
    numbers,
    one_of,
    text,
)
from ._arrays import doubles, floats, from_texts, integers, listed, texts
from ._jvm import Java, java, smal
from ._solver import SolverOptions

#: A feature, by its name or its position.
Column: TypeAlias = str | int
#: One number for all features, one for each, or some by column.
PerFeature: TypeAlias = ArrayLike | Mapping[Any, float]
#: By measure: a value, or for a search several, or None for a range that is found from the data.
Settings: TypeAlias = Mapping[str, float | Collection[float] | None]


@dataclass(frozen=True)
class LinearConstraint:
    """Keeps a weighted sum of the coefficients between two limits."""

    name: str
    factors: PerFeature
    lower: float = -math.inf
    upper: float = math.inf


@dataclass(eq=False, repr=False, kw_only=True)
class LinearOptions(SolverOptions):
    """What limits the coefficients of a linear model."""

    budgets: Settings | None = None
    penalties: Settings | Literal["auto"] | None = None
    standardize: bool = False
    l1_ratio: float = 0.5
    mix: float = 0.5
    feature_groups: Collection[Collection[Column]] | Mapping[Any, Collection[Column]] | None = None
    edges: Collection[tuple[Column, Column]] | None = None
    factors: PerFeature | Mapping[str, PerFeature] | None = None
    lower: PerFeature | None = None
    upper: PerFeature | None = None
    total: float | None = None
    constraints: Collection[LinearConstraint] | None = None

    def _settings(self) -> list[tuple[str, str, object]]:
        """Returns the role, the measure and the value of each budget and penalty."""
        return [
            (role, one_of(f"each key of {name}", measure, measures()), value)
            for role, name in (("budget", "budgets"), ("penalty", "penalties"))
            for measure, value in self._given(name).items()
        ]

    def _given(self, name: str) -> dict[object, object]:
        """Returns the budgets or the penalties that the user chose."""
        return {} if name == "penalties" and self._is_auto() else mapping(name, getattr(self, name))

    def _is_auto(self) -> bool:
        return isinstance(self.penalties, str) and self.penalties == "auto"

    def _varying(self) -> list[tuple[str, str, object]]:
        return [setting for setting in self._settings() if _varies(setting[2])]

    def _orientation(self) -> int:
        """Returns -1 if Java's coefficients are minus those that the user sees and limits."""
        return 1

    def _constrained(self, estimator: Java, schema: Java) -> Java:
        """Returns a Java estimator with all these options, but for the settings that vary."""
        for role, name, value in self._settings():
            if not _varies(value):
                level = number(f"the {name} {role}", value)
                estimator = getattr(estimator, role)(self._measure(name, schema), level)
        sign, sides = self._orientation(), ("lower", "upper")
        for side, in_java in zip(sides, sides[::sign], strict=True):
            if (bounds := getattr(self, side)) is not None:
                estimator = getattr(estimator, in_java)(per_feature(side, bounds, schema, sign))
        if sign < 0:
            self._require_room(schema)
        if self.total is not None:
            estimator = estimator.sum(sign * number("total", self.total))
        if flag("standardize", self.standardize):
            estimator = estimator.standardize()
        return estimator.subjectTo(self._rows(schema))

    def _require_room(self, schema: Java) -> None:
        """Refuses crossed bounds, which Java would quote with the signs of its own score."""
        lower, upper = (
            {} if bounds is None else dict(by_name(side, bounds, schema))
            for side, bounds in (("lower", self.lower), ("upper", self.upper))
        )
        for feature in lower | upper:
            low, high = float(lower.get(feature, -math.inf)), float(upper.get(feature, math.inf))
            if not high - low >= 0:
                raise ValueError(
                    f"no value lies between the lower bound {low:g} and the upper bound {high:g}"
                    f" of '{feature}'"
                )

    def _require_fixed(self) -> None:
        for role, name, value in self._varying():
            raise ValueError(
                f"the {name} {role} must be one number, not {value!r};"
                " smal.path and the CV estimators try many"
            )

    def _sweeps(
        self, schema: Java, most: int, points: int | None, depth: float | None
    ) -> list[Java]:
        """Returns what varies. If nothing does, an l1 penalty does."""
        varying = self._varying()
        if not varying and any(name == "l1" for _, name, _ in self._settings()):
            raise ValueError("nothing varies; give a measure None or a list, as in {'l1': None}")
        if len(varying) > most:
            raise ValueError(f"{len(varying)} measures vary, but at most {most} may")
        sweeps = []
        for role, name, values in varying or [("penalty", "l1", None)]:
            sweep = getattr(smal("model.Sweep"), role)(self._measure(name, schema))
            if values is not None:
                sweep = sweep.values(doubles(numbers(f"the {name} {role}", values)))
            if values is None and points is not None:
                sweep = sweep.points(integer("points", points))
            if values is None and depth is not None:
                sweep = sweep.depth(number("depth", depth))
            sweeps.append(sweep)
        return sweeps

    def _measure(self, name: str, schema: Java) -> Java:
        kind = smal("model.MeasureKind").named(name)
        match str(kind.argument()).lower():
            case "none":
                measure = kind.measure()
            case "groups":
                measure = kind.measure(_sets("feature_groups", self.feature_groups, schema))
            case "edges":
                measure = kind.measure(_sets("edges", self.edges, schema))
            case option:
                measure = kind.measure(number(option, getattr(self, option)))
        factors: object = self.factors
        if isinstance(factors, Mapping) and any(map(_varies, factors.values())):
            factors = {one_of("each key of factors", k, measures()): factors[k] for k in factors}
            factors = factors.get(name)
        if factors is None:
            return measure
        return measure.weighted(per_feature("factors", factors, schema))

    def _rows(self, schema: Java) -> Java:
        rows = self.constraints or ()
        if not isinstance(rows, Collection) or not all(type(r) is LinearConstraint for r in rows):
            raise ValueError(f"constraints must be a list of LinearConstraint, not {rows!r}")
        return listed(
            smal("model.LinearConstraint")(
                text("a constraint's name", row.name),
                by_name(f"the factors of {row.name!r}", row.factors, schema, self._orientation()),
                number(f"the lower limit of {row.name!r}", row.lower),
                number(f"the upper limit of {row.name!r}", row.upper),
            )
            for row in rows
        )

    def _describe_limits(self, report: Java, model: Java, has_intercept: bool) -> None:
        total = None if self.total is None else self._orientation() * float(self.total)
        total = None if total is None else java("java.lang.Double")(total)
        rows = self._rows(model.schema())
        report.addLinear(model, has_intercept, bool(self.standardize), total, rows)


@functools.cache
def measures() -> tuple[str, ...]:
    """Returns the names of the measures."""
    return tuple(map(str, smal("model.MeasureKind").names()))


def _varies(value: object) -> bool:
    return value is None or is_several(value)


def features_of(name: str, schema: Java) -> Callable[[object], list[int]]:
    """Returns what finds a column's features: one, or all the indicators of an encoded column."""
    inputs = from_texts(schema.columnNames())
    known = {feature: [j] for j, feature in enumerate(from_texts(schema.featureNames()))}
    for encoded in schema.encodedColumns():
        known[str(encoded.column())] = list(map(int, schema.featuresOf(encoded.column())))

    def find(column: object) -> list[int]:
        if isinstance(column, str) and column in known:
            return known[column]
        if is_position(column, len(inputs)):
            return known[inputs[int(column)]]
        raise ValueError(f"{name}: none of the {len(inputs)} features is {column!r}")

    return find


def per_feature(name: str, values: object, schema: Java, sign: int = 1) -> Java:
    """Returns a Java map by name, or an array of one number or of one for each feature."""
    if hasattr(values, "items"):
        return by_name(name, values, schema, sign)
    each = numbers(name, values)
    if _varies(values) and len(each) != schema.width():
        raise ValueError(f"{name} has {len(each)} values for {schema.width()} features")
    return doubles(sign * np.array(each))


def by_name(name: str, values: object, schema: Java, sign: int = 1) -> Java:
    features = from_texts(schema.featureNames())
    if hasattr(values, "items"):
        find = features_of(name, schema)
        each = {
            features[j]: number(f"{name}[{column!r}]", value)
            for column, value in mapping(name, values).items()
            for j in find(column)
        }
    else:
        spread = np.broadcast_to(floats(per_feature(name, values, schema)), len(features))
        each = dict(zip(features, spread.tolist(), strict=True))
    signed = doubles(sign * np.array(list(each.values())))
    return smal("internal.python.Conversions").byName(texts(each), signed)


def _sets(name: str, sets: object, schema: Java) -> Java:
    members = sets.values() if isinstance(sets, Mapping) else sets
    if not isinstance(members, Collection) or not all(map(is_several, members)):
        raise ValueError(f"{name} must list collections of columns for this measure, not {sets!r}")
    find = features_of(name, schema)
    return listed(integers([j for column in m for j in find(column)]) for m in members)
