package io.smal.model;

import io.smal.data.DataSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A classifier whose settings {@link Tuning} can vary. A fit leaves out a row by its weight of
 * zero, so rows keep their places, in a precomputed kernel too.
 *
 * @param <R> the result of a fit
 */
interface Tunable<R> {
  /** The values of each setting, from the tightest on, and the work of finding them. */
  record Ranges(List<double[]> axes, Work work) {}

  /** A mean over the folds. */
  record Estimate(double mean, double standardError) {
    static final Estimate NONE = new Estimate(Double.NaN, Double.NaN);
  }

  /** Runs a search, whose fits may share the data on a GPU. */
  default <T> T retaining(DataSet data, Function<Tunable<R>, T> search) {
    return search.apply(this);
  }

  Classes classes(DataSet data);

  /** Returns the data, with no weight on any row that the choice must not see. */
  default DataSet forChoosing(DataSet data) {
    return data;
  }

  Ranges ranges(DataSet data);

  R fit(DataSet data, List<Double> values);

  Model model(R fit);

  /** Returns the model of one fold. */
  default Model trial(DataSet data, List<Double> values) {
    return model(fit(data, values));
  }

  default Predictions predict(Model model, DataSet data, int[] rows) {
    return model.predict(data.selectRows(rows));
  }

  /** Returns what is scored unless a metric is named. */
  Choice.Criterion criterion();

  /** Returns that score, from the held-out metrics. */
  Estimate score(Map<Metric, Estimate> metrics);
}
