package io.smal.stress;

import io.smal.RandomProblem;
import java.util.function.Function;

/** The kinds of problem, each with its own seeds from zero. */
public enum Family {
  MILD(200, null),
  POLYNOMIAL(60, IllConditionedFits::polynomial),
  NEAR_TWINS(50, IllConditionedFits::nearTwins),
  SINGULAR_VALUES(50, IllConditionedFits::singularValues),
  OFFSETS(50, IllConditionedFits::offsets),
  HUGE_FEATURE(50, IllConditionedFits::hugeFeature),
  HUGE_RESPONSE(40, IllConditionedFits::hugeResponse),
  UNREGULARIZED(40, OrdinaryFits::unregularized),
  EXEMPT(40, OrdinaryFits::exempt),
  DIFFERENCES(50, OrdinaryFits::differences),
  DEPENDENT(50, OrdinaryFits::dependent),
  SEPARABLE(20, OrdinaryFits::separable),
  ONE_SIDED(30, OrdinaryFits::oneSided),
  LINEAR_TERM(30, OrdinaryFits::linearTerm),
  ROUNDING_LIMIT(20, OrdinaryFits::roundingLimit),
  POLYHEDRAL(50, OrdinaryFits::polyhedral),
  PORTFOLIO(40, LinearPrograms::portfolio),
  LINEAR_PROGRAM(50, LinearPrograms::general),
  PLANTED(50, PlantedFits::small),
  WIDE_DIFFERENCES(10, PlantedFits::wideDifferences),
  WORKING_SET(10, PlantedFits::workingSet),
  TALL(5, PlantedFits::tall),
  SPARSE_NEWTON(5, PlantedFits::sparseNewton),
  RESTING_ROWS(2, PlantedFits::restingRows),
  RESTING_VARIABLES(2, PlantedFits::restingVariables),
  DUAL_ASCENT(8, PlantedFits::dualAscent),
  TREND(20, PlantedTrends::draw);

  /** Its seeds in a run of about a thousand. */
  final int share;

  @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
  private final Function<Draw, Instance> generator;

  Family(int share, Function<Draw, Instance> generator) {
    this.share = share;
    this.generator = generator;
  }

  Instance instance(int seed) {
    return this == MILD ? MildFits.of(new RandomProblem(seed)) : generator.apply(draw(seed, ""));
  }

  Route route(int seed) {
    Draw draw = draw(seed, "route");
    if (this == SPARSE_NEWTON) {
      return draw.pick(Route.NEWTON, Route.NEWTON, Route.DEFAULT);
    }
    return this == MILD || draw.chance(0.75) ? Route.DEFAULT : draw.pick(Route.values());
  }

  /** Returns a stream that depends on the family's name, and so on no other family. */
  Draw draw(int seed, String purpose) {
    return new Draw(((long) (name() + purpose).hashCode() << 32) + seed);
  }
}
