package io.smal.internal.spark;

import io.smal.internal.backend.Engine;
import io.smal.internal.certificate.TermCheck;
import io.smal.internal.certificate.TermDual;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.Units;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The certificate's checks of the data terms, which share their jobs. */
final class RemoteChecks {
  /** Each term's value, and then the part that outliers make. */
  private record ValueJob(Design design, Vector point, double accuracy) implements Job<double[]> {
    @Override
    public double[] ask(Worker worker, int term) {
      TermCheck.Value value = worker.check.value(design, point.toArray(), accuracy);
      return new double[] {value.value(), value.outlying()};
    }

    @Override
    public double[] add(double[] first, double[] second) {
      return new double[] {first[0] + second[0], first[1] + second[1]};
    }
  }

  private record Measurement(ValueJob job, Answer<double[]> answer) {}

  private final Blocks blocks;
  private final Design design;
  private final int variables;
  private @Nullable Measurement measurement;
  private @Nullable RemoteDuals duals;

  RemoteChecks(Blocks blocks, Design design, int variables) {
    this.blocks = blocks;
    this.design = design;
    this.variables = variables;
  }

  TermCheck of(int term, Engine engine) {
    return new RemoteCheck(term, engine);
  }

  private final class RemoteCheck implements TermCheck {
    private final int term;
    private final Engine engine;

    RemoteCheck(int term, Engine engine) {
      this.term = term;
      this.engine = engine;
    }

    @Override
    public Value value(double[] x, double accuracy, Units units) {
      Vector point = Vectors.dense(Arrays.copyOf(x, variables)).compressed();
      ValueJob job = new ValueJob(design, point, accuracy);
      if (measurement == null || !measurement.job.equals(job)) {
        measurement = new Measurement(job, blocks.run(job, engine));
      }
      double[] sums = measurement.answer.sum(term);
      return new Value(sums[0], sums[1], 0);
    }

    @Override
    public TermDual dual(Duals.Dual proposed, double factor, double share) {
      if (duals == null || !duals.admits(term)) {
        duals = new RemoteDuals(blocks, design, engine);
      }
      DualState state =
          new DualState(blocks.nextNumber(), (Iterate) proposed, factor, share, List.of());
      return duals.add(term, state, variables);
    }

    @Override
    public long entries() {
      return blocks.survey.terms[term].entries;
    }
  }
}
