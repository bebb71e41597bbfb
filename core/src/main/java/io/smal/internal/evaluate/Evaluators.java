package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.backend.Engine;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.QuadraticTerm;
import io.smal.internal.problem.Stencil;
import io.smal.internal.problem.TermDefinition;
import java.util.Arrays;

/** Opens the evaluator of a term. */
public final class Evaluators {
  /** A term whose rows live elsewhere, and which brings its own evaluator. */
  public interface Provider extends TermDefinition {
    TermEvaluator evaluator(Engine engine);
  }

  private Evaluators() {}

  /** Returns a term's value. A norm of a sparse point costs little more than reading the point. */
  public static double value(TermDefinition term, double[] x, Engine engine) {
    if (term instanceof LocalTerm local && local.stencil().isPresent()) {
      Stencil stencil = local.stencil().get();
      int[] rows = stencil.nonzeroRows(x);
      Atom onRows = local.atom().onRows(rows).orElse(null);
      if (onRows != null) {
        double[] z = new double[rows.length];
        Arrays.setAll(z, k -> stencil.value(rows[k], x));
        return onRows.value(z, Maps.pick(local.weights(), rows));
      }
    }
    return open(term, engine).value(x);
  }

  /** Creates the state that a solve works on. */
  public static TermEvaluator open(TermDefinition term, Engine engine) {
    if (term instanceof LocalTerm local) {
      return open(local, engine);
    }
    if (term instanceof QuadraticTerm quadratic) {
      double[] zeros = new double[term.variables()];
      return new GramEvaluator(quadratic.curvature(), engine, zeros, 0, zeros);
    }
    return ((Provider) term).evaluator(engine);
  }

  public static LocalEvaluator open(LocalTerm term, Engine engine) {
    boolean small = Maps.isSmall(term.map());
    return new LocalEvaluator(term, engine, small ? null : engine.shared(term.map().matrix()));
  }
}
