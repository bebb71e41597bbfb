package io.smal.internal.model.constraint;

import io.smal.Constraint;
import io.smal.Problem;
import java.util.List;
import java.util.function.UnaryOperator;

/** What a user takes for one constraint, under the name that the user knows it by. */
public record Restriction(String name, UnaryOperator<Problem> imposer) {
  public static Restriction of(String name, Constraint constraint) {
    return new Restriction(name, problem -> problem.subjectTo(name, constraint));
  }

  public static Problem impose(List<Restriction> restrictions, Problem problem) {
    for (Restriction restriction : restrictions) {
      problem = restriction.imposer.apply(problem);
    }
    return problem;
  }
}
