package io.smal.internal.backend;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A device's stepper. Its state is lost if the device fails, which the solver is then told. */
final class OffloadedStepper implements Stepper {
  private final Placement placement;
  private final Stepper stepper;

  private OffloadedStepper(Placement placement, Stepper stepper) {
    this.placement = placement;
    this.stepper = stepper;
  }

  /** Returns a stepper if the device runs, knows every term, and is meant to hold their data. */
  static Optional<Stepper> open(SmoothProblem problem, Placement placement) {
    List<Products> data =
        problem.terms().stream()
            .flatMap(term -> Optional.ofNullable(term.products()).stream())
            .toList();
    if (!data.stream().allMatch(OffloadedProducts.class::isInstance)
        || (data.isEmpty() && !placement.isRequired())) {
      return Optional.empty();
    }
    List<Stepper> opened = new ArrayList<>();
    placement.run(0, device -> device.stepper(on(device, problem)).ifPresent(opened::add));
    return opened.stream().findFirst().map(own -> new OffloadedStepper(placement, own));
  }

  private static SmoothProblem on(Accelerator device, SmoothProblem problem) {
    return problem.withProducts(products -> ((OffloadedProducts) products).resident.on(device));
  }

  private void run(Runnable operation) {
    if (!placement.run(0, device -> operation.run())) {
      throw new Lost();
    }
  }

  @Override
  public void begin(double[] eta, double[] lambda, double[] rho) {
    run(() -> stepper.begin(eta, lambda, rho));
  }

  @Override
  public void attempt(double lipschitz, double momentum, Trial trial) {
    run(() -> stepper.attempt(lipschitz, momentum, trial));
  }

  @Override
  public void accept() {
    run(stepper::accept);
  }

  @Override
  public void read(double[] x) {
    run(() -> stepper.read(x));
  }

  /** A failure here is reported when the next epoch begins. */
  @Override
  public void recentre(boolean[] terms) {
    placement.run(0, device -> stepper.recentre(terms));
  }

  @Override
  public void close() {
    placement.run(0, device -> stepper.close());
  }
}
