package io.smal.stress;

import java.util.SplittableRandom;

/** Seeded random choices. */
final class Draw {
  private final SplittableRandom random;

  Draw(long seed) {
    random = new SplittableRandom(seed);
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** Both ends are included. */
  int integer(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  double uniform(double least, double most) {
    return random.nextDouble(least, most);
  }

  double powerOfTen(double least, double most) {
    return Math.pow(10, uniform(least, most));
  }

  /** Returns a unit that scales numbers without rounding them. */
  double powerOfTwo(int least, int most) {
    return Math.scalb(1.0, integer(least, most));
  }

  double gaussian() {
    return random.nextGaussian();
  }

  double[] gaussians(int length) {
    return Vectors.of(length, i -> gaussian());
  }

  @SafeVarargs
  final <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
