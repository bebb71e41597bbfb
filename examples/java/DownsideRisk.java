import io.smal.*;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.Locale;

/** The best portfolio under a constraint of our own: the length of its losses, ignoring gains. */
public class DownsideRisk implements SupportFunction {
  @Override
  public double value(double[] z) {
    return Math.sqrt(Arrays.stream(z).map(loss -> loss > 0 ? loss * loss : 0).sum());
  }

  /** The value is the largest {@code <u, z>} over the nonnegative part of the unit ball. */
  @Override
  public void project(double[] u) {
    double length = Math.max(1, value(u));
    Arrays.setAll(u, i -> Math.max(0, u[i]) / length);
  }

  public static void main(String[] args) {
    // The losses of cash and two shares, in three scenarios.
    Matrix losses = Matrix.of(new double[][] {{0, 6, 0}, {0, 0, 8}, {0, -33, -56}});
    ConvexFunction risk = Functions.support(new DownsideRisk()).of(Operator.of(losses));
    Problem problem =
        Problem.minimize(Functions.linear(0, -9, -16)) // the mean loss
            .subjectTo("risk", risk.atMost(2))
            .within(Domain.simplex());
    Solution solution = Solver.defaults().solve(problem);
    double[] w = solution.point();
    System.out.printf(Locale.ROOT, "%s: %.2f %.2f %.2f%n", solution.status(), w[0], w[1], w[2]);
  }
}
