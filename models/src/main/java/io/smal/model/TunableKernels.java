package io.smal.model;

import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Kernel learning over the pairs of C and p. */
record TunableKernels(
    MultipleKernel estimator, double[] costs, double[] norms, List<Matrix> precomputed)
    implements Tunable<KernelModel> {

  @Override
  public Classes classes(DataSet data) {
    return estimator.classes(data);
  }

  @Override
  public Ranges ranges(DataSet data) {
    return new Ranges(List.of(rising(costs), rising(norms)), Work.NONE);
  }

  private static double[] rising(double[] values) {
    return Arrays.stream(values).sorted().distinct().toArray();
  }

  @Override
  public KernelModel fit(DataSet data, List<Double> values) {
    return estimator
        .cost(values.get(0))
        .norm(values.get(1))
        .fit(data, precomputed.toArray(Matrix[]::new));
  }

  @Override
  public Model model(KernelModel fit) {
    return fit;
  }

  @Override
  public Predictions predict(Model model, DataSet data, int[] rows) {
    Matrix[] between = precomputed.stream().map(all -> all.selectRows(rows)).toArray(Matrix[]::new);
    return ((KernelModel) model).predict(data.selectRows(rows), between);
  }

  @Override
  public Choice.Criterion criterion() {
    return Choice.Criterion.of(Metric.ACCURACY);
  }

  @Override
  public Estimate score(Map<Metric, Estimate> metrics) {
    return metrics.getOrDefault(Metric.ACCURACY, Estimate.NONE);
  }
}
