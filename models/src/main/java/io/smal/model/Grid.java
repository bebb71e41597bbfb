package io.smal.model;

import io.smal.Problem;
import io.smal.ProblemPath;
import io.smal.Solution;
import io.smal.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/**
 * The values of one sweep, or of two in all their pairs. Point {@code i * columns + j} has the
 * first sweep's value i and the second's value j.
 *
 * @param status optimal, or why a range was cut down to its first value
 * @param work the work of finding the ranges
 */
record Grid(List<Sweep> sweeps, List<double[]> axes, Status status, Work work) {
  /** Finds each range with the fixed budgets and penalties in force, and the other sweep absent. */
  static Grid find(Training training, List<Sweep> sweeps) {
    Options checked = training.options();
    for (Sweep sweep : sweeps) {
      checked = checked.plus(sweep.at(0));
    }
    List<double[]> axes = new ArrayList<>();
    Status status = Status.OPTIMAL;
    Work work = Work.NONE;
    for (Sweep sweep : sweeps) {
      if (sweep.givenValues().length > 0) {
        axes.add(sweep.givenValues());
      } else {
        try (RangeFinder finder = new RangeFinder(training, sweep)) {
          axes.add(finder.values(sweep.givenPoints().orElse(sweeps.size() == 1 ? 100 : 10)));
          status = Summary.worst(Stream.of(status, finder.status()));
          work = work.plus(finder.work());
        }
      }
    }
    return new Grid(sweeps, axes, status, work);
  }

  private int columns() {
    return axes.size() == 1 ? 1 : axes.get(1).length;
  }

  int size() {
    return Math.multiplyExact(axes.get(0).length, columns());
  }

  double[] settings(int index) {
    double first = axes.get(0)[index / columns()];
    return axes.size() == 1
        ? new double[] {first}
        : new double[] {first, axes.get(1)[index % columns()]};
  }

  /** Returns the fits of the first point, and of the rest until interrupted. */
  ProblemPath path(
      Training training, double[] start, Tally tally, ObjIntConsumer<LinearModel> receiver) {
    Formulation swept = swept(training.formulation());
    return new ProblemPath() {
      @Override
      public int size() {
        return Grid.this.size();
      }

      @Override
      public double[] start() {
        return start;
      }

      @Override
      public Problem problem(int visit) {
        return swept.at(settings(snake(visit))).problem(training.meanLoss());
      }

      @Override
      public boolean accept(int visit, Solution solution) {
        if (visit > 0 && tally.interrupted()) {
          return false;
        }
        LinearModel model = training.model(swept.at(settings(snake(visit))), solution);
        receiver.accept(model, snake(visit));
        tally.add(model.summary());
        return visit + 1 < size() && tally.mayContinue(training.options().solver);
      }
    };
  }

  private Formulation swept(Formulation fixed) {
    Formulation swept = fixed;
    for (Sweep sweep : sweeps) {
      swept = swept.plus(sweep.at(0));
    }
    return swept;
  }

  /** Walks every other row backwards, so that each step is to a neighbour. */
  private int snake(int visit) {
    int row = visit / columns();
    int column = visit % columns();
    return row * columns() + (row % 2 == 0 ? column : columns() - 1 - column);
  }
}
