package io.smal.internal.cuda;

import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Stepper;
import io.smal.internal.cuda.Kernels.Grid;
import io.smal.internal.cuda.Kernels.Layout;
import io.smal.internal.cuda.Kernels.State;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The AG loop on the device. An attempt uploads nothing, and waits once, for six scalars. */
final class DeviceStepper implements Stepper {
  private static final int SCALARS = 6;

  private final Device device;
  private final Kernels kernels;
  private final Memory memory;
  private final DeviceProblem problem;
  private final Layout layout;
  private final Address metric;
  private final Address lower;
  private final Address upper;
  private final Address limits;
  private final Address eta;
  private final Address lambda;
  private final Address rho;
  private final Address mu;
  private final Address moves;
  private final Address flags;
  private final Address partials;
  private final Address trialScalars;
  private final double[] scalars = new double[SCALARS];
  private State state;
  private State next;

  DeviceStepper(Device device, Memory memory, SmoothProblem source, DeviceProblem problem) {
    this.device = device;
    this.kernels = device.kernels;
    this.memory = memory;
    this.problem = problem;
    layout = problem.layout;
    metric = memory.upload(source.metric());
    lower = memory.upload(source.lower());
    upper = memory.upload(source.upper());
    limits = memory.upload(source.limits());
    eta = memory.upload(source.terms().stream().mapToDouble(term -> term.smoother().eta).toArray());
    lambda = memory.doubles(layout.functions());
    rho = memory.doubles(layout.functions());
    mu = memory.doubles(layout.functions());
    moves = memory.doubles(layout.functions());
    flags = memory.bytes(layout.termCount() * Integer.BYTES);
    partials = memory.doubles(SCALARS * layout.variableBlocks());
    trialScalars = memory.doubles(SCALARS);
    state = stateAt(memory, source.start());
    next = stateAt(memory, source.start());
  }

  private static State stateAt(Memory memory, double[] x) {
    return new State(
        memory.upload(x),
        memory.doubles(x.length),
        memory.doubles(x.length),
        memory.doubles(x.length));
  }

  @Override
  public void begin(double[] eta, double[] lambda, double[] rho) {
    device.transfers.upload(this.eta, eta, (int) layout.termCount());
    device.transfers.upload(this.lambda, lambda, (int) layout.functions());
    device.transfers.upload(this.rho, rho, (int) layout.functions());
    kernels.dropMomentum(problem.acrossVariables, layout.variables(), state);
    differentiate(state, 0);
  }

  @Override
  public void attempt(double lipschitz, double momentum, Trial trial) {
    kernels.advance(
        problem.acrossVariables,
        layout.variables(),
        state,
        metric,
        lower,
        upper,
        lipschitz,
        momentum,
        next);
    differentiate(next, momentum);
    kernels.finishTrial(new Grid(SCALARS, 1), layout, partials, moves, trialScalars);
    device.transfers.download(trialScalars, scalars, SCALARS);
    trial.step = scalars[0];
    trial.bend = scalars[1];
    trial.gradientChange = scalars[2];
    trial.secant = scalars[3];
    trial.uphill = scalars[4];
    trial.move = scalars[5];
  }

  /** Launches the gradient at the target's y, into its g and e. */
  private void differentiate(State target, double momentum) {
    smoothAt(target.y());
    kernels.findMultipliers(
        device.blockEach(layout.functions()), layout, limits, lambda, rho, mu, moves);
    kernels.weighRows(problem.acrossRows.layered(layout.mapCount()), layout, mu);
    problem.multiplyTransposed();
    kernels.gatherGradient(
        problem.acrossVariables, layout, state, metric, momentum, target, partials);
  }

  /** Launches u and the values of every term at a point. */
  private void smoothAt(Address point) {
    kernels.scaleInputs(problem.acrossVariables.layered(layout.mapCount()), layout, point);
    problem.multiply();
    kernels.smoothTerms(problem.acrossRows.layered(layout.termCount()), layout, point, eta);
  }

  @Override
  public void accept() {
    State previous = state;
    state = next;
    next = previous;
  }

  @Override
  public void read(double[] x) {
    device.transfers.download(state.x(), x, (int) layout.variables());
  }

  @Override
  public void recentre(boolean[] terms) {
    int[] flagged =
        IntStream.range(0, (int) layout.termCount()).map(t -> terms[t] ? 1 : 0).toArray();
    if (Arrays.stream(flagged).anyMatch(flag -> flag != 0)) {
      device.transfers.upload(flags, writer -> writer.put(flagged, 0, flagged.length));
      smoothAt(state.x());
      kernels.moveCentres(problem.acrossRows.layered(layout.termCount()), layout, flags);
    }
  }

  @Override
  public void close() {
    memory.close();
  }
}
