package io.smal.internal.inner.gradient;

import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Stepper;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Box;
import io.smal.matrix.BlockMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A backend's own stepper, which is given the terms that are not frozen. */
final class DeviceStepper implements Stepper {
  private final Lagrangian lagrangian;
  private final Stepper device;
  private final int[] live;

  private DeviceStepper(Lagrangian lagrangian, Stepper device, int[] live) {
    this.lagrangian = lagrangian;
    this.device = device;
    this.live = live;
  }

  /** Returns a stepper if the backend has one for these terms. Only the bounds may be frozen. */
  static Optional<Stepper> open(Lagrangian lagrangian, Box box, double[] start) {
    List<Term> all = lagrangian.terms;
    int[] live = IntStream.range(0, all.size()).filter(t -> !all.get(t).isFrozen()).toArray();
    List<SmoothProblem.Term> terms = new ArrayList<>();
    for (int t : live) {
      Term term = all.get(t);
      ExplicitRows rows = term.evaluator.explicitRows();
      // A block matrix is put together on the host, around the device's products.
      if (rows == null || rows.map().matrix() instanceof BlockMatrix) {
        return Optional.empty();
      }
      int function = lagrangian.hasLimit(term.function) ? term.function : 0;
      terms.add(
          new SmoothProblem.Term(
              function, term.weight, term.atom(), rows.map(), rows.onBackend(), rows.smoother()));
    }
    double[] limits =
        IntStream.range(0, lagrangian.functions()).mapToDouble(lagrangian::limit).toArray();
    double[] metric = lagrangian.scales.metric();
    return lagrangian
        .engine
        .backend()
        .stepper(new SmoothProblem(terms, limits, metric, box.lower(), box.upper(), start))
        .map(device -> new DeviceStepper(lagrangian, device, live));
  }

  @Override
  public void begin(double[] eta, double[] lambda, double[] rho) {
    device.begin(Maps.pick(eta, live), lambda, rho);
  }

  @Override
  public void attempt(double lipschitz, double momentum, Trial trial) {
    for (int t : live) {
      // As on the host, the two products of a separable term count as one pass.
      Term term = lagrangian.terms.get(t);
      lagrangian.engine.count((term.atom().separable() ? 1.0 : 2.0) * term.evaluator.entries());
    }
    device.attempt(lipschitz, momentum, trial);
  }

  @Override
  public void accept() {
    device.accept();
  }

  @Override
  public void read(double[] x) {
    device.read(x);
  }

  @Override
  public void recentre(boolean[] terms) {
    boolean[] flags = new boolean[live.length];
    for (int k = 0; k < live.length; k++) {
      flags[k] = terms[live[k]];
    }
    device.recentre(flags);
  }

  @Override
  public void close() {
    device.close();
  }
}
