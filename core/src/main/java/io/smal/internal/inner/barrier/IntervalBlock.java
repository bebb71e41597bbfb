package io.smal.internal.inner.barrier;

import io.smal.internal.atom.Interval;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Rows of {@code max u z} over an interval. Each is split as {@code z = plus - minus}, whose parts
 * are complementary to the dual's distances from the upper and the lower end. An infinite end has
 * no pair.
 */
final class IntervalBlock extends Block {
  private final End upper;
  private final End lower;
  private final List<End> ends;

  /** The pairs of one end, with a sign that makes both ends alike. */
  private final class End {
    final double sign;
    final double end;
    final double[] part;
    final double[] slack;
    final double[] partStep;
    final double[] slackStep;

    /** {@code (target - product) / slack}: the step of the part if the slack stays. */
    final double[] wanted;

    /** {@code part / slack}. */
    final double[] ratio;

    double[] wantedBefore = {};

    End(double sign, double end) {
      this.sign = sign;
      this.end = end;
      int count = Double.isFinite(end) ? z.length : 0;
      part = new double[count];
      slack = new double[count];
      partStep = new double[count];
      slackStep = new double[count];
      wanted = new double[count];
      ratio = new double[count];
    }
  }

  /** {@code z - plus + minus}. */
  private final double[] split;

  private double dmu;

  /** The u that each row starts with, if both ends are finite. */
  private final double firstDual;

  IntervalBlock(int function, Interval atom, RowMap map, double[] offsets, double[] weights) {
    this(function, atom, map, offsets, weights, neutralDual(atom));
  }

  /** Zero duals leave no residual. That matters where some direction has almost no curvature. */
  private static double neutralDual(Interval atom) {
    return atom.lower() < 0 && atom.upper() > 0 ? 0 : (atom.lower() + atom.upper()) / 2;
  }

  IntervalBlock(
      int function,
      Interval atom,
      RowMap map,
      double[] offsets,
      double[] weights,
      double firstDual) {
    super(function, map, offsets, weights);
    this.firstDual = firstDual;
    upper = new End(1, atom.upper());
    lower = new End(-1, atom.lower());
    ends = Stream.of(upper, lower).filter(end -> Double.isFinite(end.end)).toList();
    split = new double[z.length];
  }

  @Override
  boolean isRigid() {
    return ends.isEmpty();
  }

  boolean isInequality() {
    return ends.size() == 1;
  }

  @Override
  int pairs() {
    return ends.size() * z.length;
  }

  @Override
  double typicalProduct() {
    return ends.size() < 2
        ? 0
        : (upper.end - lower.end) / 2 * Vectors.dotOfSizes(weights, z, z.length) / z.length;
  }

  @Override
  void start(double mu, double eta, double[] room) {
    for (End end : ends) {
      for (int i = 0; i < z.length; i++) {
        double rise = Math.max(0, end.sign * z[i]);
        double height = mu * weights[i];
        end.slack[i] =
            isInequality() ? eta / (rise + room[i]) : height * Math.abs(end.end - firstDual);
        // Both ends get a product of eta, however near one of them is, as for an extreme quantile.
        end.part[i] = rise + (isInequality() ? room[i] : eta / end.slack[i]);
        y[i] = height * end.end - end.sign * end.slack[i];
      }
    }
  }

  @Override
  void blend(double mu, double[] earlier, double cold) {
    System.arraycopy(earlier, 0, y, 0, y.length);
    for (End end : ends) {
      for (int i = 0; i < z.length; i++) {
        double edge = mu * weights[i] * end.end;
        end.part[i] = cold * end.part[i] + (1 - cold) * Math.max(0, end.sign * z[i]);
        end.slack[i] =
            cold * end.slack[i] + (1 - cold) * Math.max(0, end.sign * (edge - earlier[i]));
        y[i] = edge - end.sign * end.slack[i];
      }
    }
  }

  @Override
  void linearise(double mu, double[] diagonal) {
    System.arraycopy(z, 0, split, 0, z.length);
    Arrays.fill(compliance, 0);
    level = products = give = misfit = 0;
    for (End end : ends) {
      double parts = 0;
      for (int i = 0; i < z.length; i++) {
        end.ratio[i] = end.part[i] / end.slack[i];
        compliance[i] += end.ratio[i];
        split[i] -= end.sign * end.part[i];
        parts += weights[i] * end.part[i];
      }
      level += end.sign * end.end * parts;
      products += Vectors.dot(end.part, end.slack, z.length);
    }
    misfit = Vectors.dotOfSizes(y, split, z.length);
    double width = upper.end - lower.end;
    for (int i = 0; function > 0 && ends.size() == 2 && i < z.length; i++) {
      double share = upper.ratio[i] / compliance[i];
      slope[i] = weights[i] * (lower.end + share * width);
      give += weights[i] * width * weights[i] * width * share * lower.ratio[i];
    }
  }

  @Override
  void aim(double target, double correction) {
    for (End end : ends) {
      for (int i = 0; i < z.length; i++) {
        end.wanted[i] =
            (target - correction * end.partStep[i] * end.slackStep[i]) / end.slack[i] - end.part[i];
      }
    }
    setRight();
  }

  @Override
  void correct(Corrector corrector) {
    super.correct(corrector);
    for (End end : ends) {
      end.wantedBefore = copy(end.wanted, end.wantedBefore);
      for (int i = 0; i < z.length; i++) {
        end.wanted[i] +=
            corrector.change(end.part[i], end.partStep[i], end.slack[i], end.slackStep[i])
                / end.slack[i];
      }
    }
    setRight();
  }

  @Override
  void retract() {
    super.retract();
    ends.forEach(end -> System.arraycopy(end.wantedBefore, 0, end.wanted, 0, z.length));
  }

  private void setRight() {
    for (int i = 0; i < z.length; i++) {
      right[i] = -split[i];
    }
    drift = 0;
    for (End end : ends) {
      for (int i = 0; i < z.length; i++) {
        right[i] += end.sign * end.wanted[i];
      }
      drift += function > 0 ? end.sign * end.end * Vectors.dot(weights, end.wanted, z.length) : 0;
    }
    drift -= function > 0 ? Vectors.dot(slope, right, z.length) : 0;
  }

  @Override
  void follow(double dmu) {
    this.dmu = dmu;
    double primal = 0;
    double dual = 0;
    for (End end : ends) {
      for (int i = 0; i < z.length; i++) {
        double slackStep = end.sign * ((weights[i] * end.end - slope[i]) * dmu - dy[i]);
        double partStep = end.wanted[i] - end.ratio[i] * slackStep;
        end.slackStep[i] = slackStep;
        end.partStep[i] = partStep;
        if (-partStep > primal * end.part[i]) {
          primal = -partStep / end.part[i];
        }
        if (-slackStep > dual * end.slack[i]) {
          dual = -slackStep / end.slack[i];
        }
      }
    }
    primalRate = primal;
    dualRate = dual;
  }

  @Override
  double productsAfter(double primalStep, double dualStep) {
    double sum = 0;
    for (End end : ends) {
      for (int i = 0; i < z.length; i++) {
        sum +=
            (end.part[i] + primalStep * end.partStep[i])
                * (end.slack[i] + dualStep * end.slackStep[i]);
      }
    }
    return sum;
  }

  @Override
  void advance(double primalStep, double dualStep) {
    for (int i = 0; i < z.length; i++) {
      y[i] += dualStep * (dy[i] + slope[i] * dmu);
    }
    for (End end : ends) {
      for (int i = 0; i < z.length; i++) {
        end.part[i] += primalStep * end.partStep[i];
        end.slack[i] += dualStep * end.slackStep[i];
      }
    }
  }
}
