package io.smal.stress;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A polyhedral programme restated for {@link Simplex}, with epigraph variables where needed. */
final class LinearProgram {
  private static final String METHOD = "the simplex method";

  private final List<Simplex.Piece> kinks = new ArrayList<>();
  private final List<Simplex.Piece> constraints = new ArrayList<>();
  private LinearForm cost = LinearForm.constant(0);
  private int variables;

  private LinearProgram(Program program) {
    variables = program.variables();
    for (Term term : program.objective.terms()) {
      if (term.shape() instanceof Shape.Kinked kink && kink.left() < kink.right()) {
        for (Row row : term.rows()) {
          LinearForm weighted = LinearForm.of(row).times(term.weight());
          kinks.add(new Simplex.Piece(weighted, kink.left(), kink.right()));
        }
      } else {
        cost = cost.plus(term.weight(), epigraph(term));
      }
    }
    for (Program.Limit limit : program.limits) {
      LinearForm excess = LinearForm.constant(-limit.limit());
      for (Term term : limit.function().terms()) {
        excess = excess.plus(term.weight(), epigraph(term));
      }
      atMostZero(excess);
    }
    program.inequalities.forEach(row -> atMostZero(LinearForm.of(row)));
    for (Row row : program.equalities) {
      constraints.add(
          new Simplex.Piece(
              LinearForm.of(row), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    }
  }

  /** Restates a programme, if it is polyhedral. */
  static Optional<LinearProgram> of(Program program) {
    boolean polyhedral =
        Stream.concat(
                Stream.of(program.objective), program.limits.stream().map(Program.Limit::function))
            .flatMap(function -> function.terms().stream().map(Term::shape))
            .allMatch(
                shape ->
                    shape instanceof Shape.Kinked
                        || shape instanceof Shape.Linf
                        || shape instanceof Shape.Cvar);
    return polyhedral ? Optional.of(new LinearProgram(program)) : Optional.empty();
  }

  /** Returns a form whose least value over its new variables is the term's shape. */
  private LinearForm epigraph(Term term) {
    List<LinearForm> rows = term.rows().stream().map(LinearForm::of).toList();
    if (term.shape() instanceof Shape.Kinked kink) {
      LinearForm sum = LinearForm.constant(0);
      for (LinearForm z : rows) {
        boolean linear = kink.left() == kink.right();
        LinearForm left = z.times(kink.left());
        sum = sum.plus(1, linear ? left : above(List.of(left, z.times(kink.right()))));
      }
      return sum;
    }
    if (term.shape() instanceof Shape.Cvar cvar) {
      // Rockafellar and Uryasev: the least of t + cap sum max(0, z - t).
      LinearForm threshold = LinearForm.variable(variables++);
      LinearForm sum = threshold;
      for (LinearForm z : rows) {
        sum = sum.plus(cvar.cap(), above(List.of(LinearForm.constant(0), z.plus(-1, threshold))));
      }
      return sum;
    }
    return above(rows.stream().flatMap(z -> Stream.of(z, z.times(-1))).toList());
  }

  private LinearForm above(List<LinearForm> forms) {
    LinearForm variable = LinearForm.variable(variables++);
    forms.forEach(form -> atMostZero(form.plus(-1, variable)));
    return variable;
  }

  private void atMostZero(LinearForm form) {
    constraints.add(new Simplex.Piece(form, 0, Double.POSITIVE_INFINITY));
  }

  /** Returns the number of entries in the tableau. */
  int size() {
    return variables * (variables + kinks.size() + constraints.size());
  }

  Reference solve() {
    List<Simplex.Piece> pieces = Stream.concat(kinks.stream(), constraints.stream()).toList();
    Simplex simplex = new Simplex(variables, cost, pieces);
    if (simplex.findFeasibleDual()) {
      return simplex
          .optimum()
          .map(value -> Reference.optimal(value, METHOD))
          .orElse(Reference.infeasible(METHOD));
    }
    Simplex feasibility = new Simplex(variables, LinearForm.constant(0), constraints);
    return feasibility.findFeasibleDual() && feasibility.optimum().isPresent()
        ? Reference.unbounded(METHOD)
        : Reference.infeasible(METHOD);
  }
}
