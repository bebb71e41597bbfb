package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoother;
import io.smal.internal.backend.Products;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.problem.Stencil;
import org.jspecify.annotations.Nullable;

/** The rows of a term one by one, which an evaluator can offer if they are on this machine. */
public interface ExplicitRows {
  /** Returns the map, with its columns centred. */
  AffineMap map();

  /** Returns the map as a stencil, if it is one. */
  @Nullable Stencil stencil();

  /** Returns the backend's copy of the matrix, unless the map is too small to need one. */
  @Nullable Products onBackend();

  /** Returns each row's weight, centre and eta. */
  Smoother smoother();

  /** Returns u at the current point, which must not be changed. */
  double[] duals();

  /** Returns the sum of {@code |u b|}: what the offsets put into the minorant. */
  double weightedOffsets();

  /** Returns Ax + b from a fresh product, in an array that the next call may reuse. */
  double[] image(double[] x);

  /** Describes the atom's Hessian at the current point. */
  void describeCurvature(Atom.Curvature receiver);
}
