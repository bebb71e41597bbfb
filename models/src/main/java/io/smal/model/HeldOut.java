package io.smal.model;

import io.smal.Session;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Scores a fold's models on the rows that it holds out, many for each pass over those. */
final class HeldOut {
  /** The waiting models' predictions and coefficients may be so many numbers. */
  private static final int MOST_NUMBERS = 1 << 20;

  private final DataSet data;
  private final Metric metric;
  private final Session session;
  private final double[] scores;
  private final List<LinearModel> waiting = new ArrayList<>();
  private final List<Integer> places = new ArrayList<>();
  private long numbers;
  private int fitted;

  HeldOut(DataSet data, Metric metric, int candidates, Session session) {
    this.session = session;
    this.data = data;
    this.metric = metric;
    scores = Vectors.filled(candidates, Double.NaN);
  }

  void add(LinearModel model, int candidate) {
    fitted++;
    switch (model.summary().status()) {
      case INFEASIBLE, UNBOUNDED, INTERRUPTED -> {}
      case OPTIMAL, LIMIT_REACHED, STALLED -> {
        waiting.add(model);
        places.add(candidate);
        model.scores().forEach(score -> numbers += data.rows() + score.support().length);
      }
    }
    if (numbers > MOST_NUMBERS) {
      scoreWaiting();
    }
  }

  private void scoreWaiting() {
    List<Predictions> predictions = LinearModel.predict(waiting, data, session);
    for (int m = 0; m < predictions.size(); m++) {
      scores[places.get(m)] = predictions.get(m).metric(metric);
    }
    waiting.clear();
    places.clear();
    numbers = 0;
  }

  /** Returns each candidate's score, or NaN where it has no model. */
  double[] scores() {
    scoreWaiting();
    return scores;
  }

  /** Returns how many models it was given. */
  int fitted() {
    return fitted;
  }

  double weight() {
    return Arrays.stream(data.weights()).sum();
  }
}
