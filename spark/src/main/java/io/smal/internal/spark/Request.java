package io.smal.internal.spark;

import java.util.List;

/** A job of the solver: a question for every term, and the state that it assumes. */
record Request(Design design, List<TermState> states, Position position, Question question)
    implements Job<double[][]> {
  @Override
  public double[][] ask(Worker worker, int term) {
    worker.replica.follow(design, states.get(term));
    return question.ask(worker.replica, position);
  }

  @Override
  public double[][] add(double[][] first, double[][] second) {
    for (int i = 0; i < first.length; i++) {
      for (int j = 0; j < first[i].length; j++) {
        first[i][j] += second[i][j];
      }
    }
    return first;
  }
}
