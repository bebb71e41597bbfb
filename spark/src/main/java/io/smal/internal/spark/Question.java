package io.smal.internal.spark;

import io.smal.internal.atom.Values;
import io.smal.internal.evaluate.LocalEvaluator;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;

/** What a job asks of each piece. The answer is some arrays, to be summed over the partitions. */
sealed interface Question extends Serializable {
  double[][] ask(Replica replica, Position position);

  /** The exact value at any point, from a fresh product, and then the outliers' part if wanted. */
  record Value(Vector point, boolean withOutlying) implements Question {
    @Override
    public double[][] ask(Replica replica, Position position) {
      double[] x = point.toArray();
      LocalEvaluator evaluator = replica.evaluator();
      return new double[][] {{evaluator.value(x), withOutlying ? evaluator.outlying(x) : 0}};
    }
  }

  /**
   * The values, the gradient, and then the rows of the Hessian's lower triangle.
   *
   * @param variables those of the gradient, or null for all
   * @param curved those of the Hessian
   */
  record Derivatives(int @Nullable [] variables, int[] curved) implements Question {
    static final int VALUES = 0;
    static final int GRADIENT = 1;
    static final int HESSIAN = 2;

    @Override
    public double[][] ask(Replica replica, Position position) {
      double[] gradient = replica.reach(position);
      LocalEvaluator evaluator = replica.evaluator();
      double[][] lower = Triangles.create(curved.length);
      if (curved.length > 0) {
        evaluator.addCurvature(1, curved, lower);
        evaluator.forgetCurvature();
      }
      Values values = evaluator.values();
      double[][] sums = new double[HESSIAN + curved.length][];
      sums[VALUES] =
          new double[] {
            values.exact, values.smoothed, values.minorant, values.move, values.curvedRows
          };
      sums[GRADIENT] = variables == null ? gradient.clone() : Maps.pick(gradient, variables);
      System.arraycopy(lower, 0, sums, HESSIAN, lower.length);
      return sums;
    }

    static Values values(double[][] sums) {
      Values values = new Values();
      values.exact = sums[VALUES][0];
      values.smoothed = sums[VALUES][1];
      values.minorant = sums[VALUES][2];
      values.move = sums[VALUES][3];
      values.curvedRows = sums[VALUES][4];
      return values;
    }
  }

  /** The slopes at some steps along a line, and then the smoothed values if they are wanted. */
  record Slopes(long line, Vector direction, double[] steps, boolean withValues)
      implements Question {
    @Override
    public double[][] ask(Replica replica, Position position) {
      replica.reach(position);
      replica.aim(line, direction);
      double[][] sums = new double[2][steps.length];
      replica.evaluator().probe(steps, sums[0], withValues ? sums[1] : null);
      return sums;
    }
  }
}
