package io.smal.stress;

import io.smal.RandomProblem;

/** Defines a {@link RandomProblem} for the oracle. */
final class MildFits {
  private MildFits() {}

  static Instance of(RandomProblem random) {
    int p = random.columns;
    Data data =
        new Data(
            random.loss,
            random.features,
            random.response,
            random.intercept,
            random.responseUnit,
            Storage.DENSE);
    boolean neymanPearson = !Double.isNaN(random.alpha);
    Program program = data.program(neymanPearson ? 1 : 0);
    random.penalties.forEach(
        (measure, weight) -> program.add(Expression.of(measure, p).times(weight)));
    random.budgets.forEach((measure, limit) -> program.limit(Expression.of(measure, p), limit));
    if (neymanPearson) {
      program.limit(data.meanLoss(-1), random.alpha);
    }
    if (!Double.isNaN(random.sum)) {
      program.sum(p, random.sum);
    }
    program.box(p, random.lower, random.upper);
    return Instance.of(
        program,
        () ->
            random.infeasible
                ? Reference.infeasible("construction")
                : Oracle.solve(program, random.witness),
        random.toString());
  }
}
