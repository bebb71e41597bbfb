package io.smal.internal.problem;

import static io.smal.internal.problem.SeparableMeasures.KINDS;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Coupled;
import io.smal.internal.linalg.Maps;
import io.smal.matrix.BlockMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A problem of one smooth loss of a linear model, and {@link SeparableMeasures} as penalties or as
 * budgets. The arrays have an entry for each kind of measure.
 *
 * @param weight the factor of the loss
 * @param factors the factor of each measure in its function, or zero if there is none
 * @param functions the function that each measure is in, which is 0 for a penalty
 */
public record SeparableProblem(
    Statement statement,
    LocalTerm loss,
    double weight,
    SeparableMeasures measures,
    double[] factors,
    int[] functions) {
  /** This level holds a measure at zero, and overflows nothing. */
  public static final double PROHIBITIVE = 1e150;

  /** The multipliers of two budgets have a closed form. */
  private static final int MOST_BUDGETS = 2;

  /** Recognises problems. Those of a path have the same terms, which it reads only once. */
  public static final class Reader {
    private List<TermDefinition> terms = List.of();
    private int width = -1;
    private @Nullable SeparableMeasures measures;

    /** Returns the statement as a separable problem, if it is one. */
    public Optional<SeparableProblem> read(Statement statement) {
      List<Statement.Part> rest = new ArrayList<>(statement.parts());
      int place = statement.parts(0).size() - 1;
      while (place >= 0 && rest.get(place).term().stencil().isPresent()) {
        place--;
      }
      // By place, since a record's first equals costs a cold start some twenty generated classes.
      Statement.Part loss = place < 0 ? null : rest.remove(place);
      if (loss == null || !(loss.term() instanceof LocalTerm term && isLoss(term, statement))) {
        return Optional.empty();
      }
      List<TermDefinition> others = new ArrayList<>();
      for (Statement.Part part : rest) {
        others.add(part.term());
      }
      if (!others.equals(terms) || width != term.map().matrix().columns()) {
        terms = others;
        width = term.map().matrix().columns();
        measures = SeparableMeasures.of(terms, width).orElse(null);
      }
      if (measures == null || !hasFreeIntercepts(term, measures)) {
        return Optional.empty();
      }
      SeparableProblem problem =
          new SeparableProblem(
              statement, term, loss.weight(), measures, new double[KINDS], new int[KINDS]);
      return problem.place(rest) ? Optional.of(problem) : Optional.empty();
    }

    private static boolean hasContrasts(LocalTerm term) {
      return term.map().matrix() instanceof BlockMatrix block && block.hasContrasts();
    }

    private static boolean isUnsigned(LocalTerm term) {
      return Arrays.stream(term.map().signs()).allMatch(sign -> sign > 0);
    }

    /** A block matrix has its intercepts among its columns. */
    private static boolean hasFreeIntercepts(LocalTerm term, SeparableMeasures measures) {
      return !(term.map().matrix() instanceof BlockMatrix block)
          || (term.intercept() < 0
              && Arrays.stream(block.intercepts())
                  .allMatch(j -> measures.isFree(j) && term.map().scales()[j] == 1));
    }

    private static boolean isLoss(LocalTerm term, Statement statement) {
      Atom atom = term.atom();
      int width = term.map().matrix().columns();
      return atom.smooth()
          && (atom.separable() ? !hasContrasts(term) : atom instanceof Coupled && isUnsigned(term))
          && atom.nonnegative()
          && term.isLossOrMeasure()
          && !Maps.isSmall(term.map())
          && term.map().rows() > 0
          && statement.variables() == (term.intercept() == width ? width + 1 : width);
    }
  }

  /** Notes where each measure stands, and returns whether each is a penalty or a whole budget. */
  private boolean place(List<Statement.Part> parts) {
    for (int t = 0; t < parts.size(); t++) {
      int number = parts.get(t).function();
      Statement.Function function = statement.function(number);
      int kind = measures.kind(t);
      if (kind < 0) {
        // A named bound would need its rows' multipliers.
        if (function.name() != null || number == 0) {
          return false;
        }
      } else if (number > 0 && (function.limit() < 0 || statement.parts(number).size() > 1)) {
        return false;
      } else {
        factors[kind] = parts.get(t).weight();
        functions[kind] = number;
      }
    }
    int constraints = parts.size() - (statement.parts(0).size() - 1);
    return budgets().length <= MOST_BUDGETS
        && constraints == statement.functions().size() - 1
        && (measures.has(measures.leadingNorm()) || measures.has(SeparableMeasures.RIDGE));
  }

  public boolean isBudget(int kind) {
    return functions[kind] > 0;
  }

  /** Returns the kinds that are budgets. */
  public int[] budgets() {
    int[] kinds = new int[KINDS];
    int count = 0;
    for (int kind = 0; kind < KINDS; kind++) {
      if (isBudget(kind)) {
        kinds[count++] = kind;
      }
    }
    return Arrays.copyOf(kinds, count);
  }

  /** Returns the most that a budget's measure may be, without its factor. */
  public double limit(int kind) {
    return statement.function(functions[kind]).limit() / factors[kind];
  }

  /** Returns whether another problem differs at most in its penalties and its limits. */
  public boolean sharesTermsWith(SeparableProblem other) {
    return loss == other.loss && weight == other.weight && measures == other.measures;
  }
}
