package io.smal.model;

import io.smal.matrix.Matrix;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** A positive semidefinite similarity of two rows x and z. */
public final class Kernel {
  private final String name;
  private final int degree;

  /** Of the product x.z and the squared distance. */
  private final @Nullable DoubleBinaryOperator formula;

  private Kernel(String name, int degree, @Nullable DoubleBinaryOperator formula) {
    this.name = name;
    this.degree = degree;
    this.formula = formula;
  }

  /** Returns {@code x.z}. */
  public static Kernel linear() {
    return new Kernel("linear", 1, (product, distance) -> product);
  }

  /** Returns {@code (1 + x.z)^degree}. */
  public static Kernel polynomial(int degree) {
    Require.atLeast("a polynomial kernel's degree", 1, degree);
    return new Kernel(
        "poly:" + degree, degree, (product, distance) -> Math.pow(1 + product, degree));
  }

  /** Returns {@code exp(-gamma |x - z|^2)}. */
  public static Kernel rbf(double gamma) {
    Require.positive("an RBF kernel's gamma", gamma);
    return new Kernel(
        "rbf:" + Names.of(gamma), 0, (product, distance) -> Math.exp(-gamma * distance));
  }

  /** Returns a kernel whose values are given as a matrix, at each fit and each prediction. */
  public static Kernel precomputed() {
    return new Kernel("precomputed", 0, null);
  }

  /** Returns the kernel of a {@link #name()}, such as {@code linear} or {@code rbf:0.5}. */
  public static Kernel parse(String name) {
    return switch (Names.stem(name)) {
      case "linear" -> linear();
      case "poly", "poly:" -> polynomial(whole(Names.parameter(name)));
      case "rbf", "rbf:" -> rbf(Names.parameter(name));
      case "precomputed" -> precomputed();
      default ->
          throw new IllegalArgumentException(
              "unknown kernel '" + name + "'; choose linear, poly:D or rbf:G");
    };
  }

  private static int whole(double degree) {
    return (int)
        Require.value(degree == (int) degree, "a polynomial kernel's degree", "whole", degree);
  }

  /** Returns the name, with its parameter if it has one. */
  public String name() {
    return name;
  }

  /** Returns whether its values must be given. */
  public boolean isPrecomputed() {
    return formula == null;
  }

  /** Returns its degree as a polynomial in {@code x.z}, or 0 if it is none. */
  int degree() {
    return degree;
  }

  double value(double product, double squaredDistance) {
    double value = Objects.requireNonNull(formula).applyAsDouble(product, squaredDistance);
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("the kernel " + name + " overflows; scale the data down");
    }
    return value;
  }

  /** Checks that each precomputed kernel has a matrix of the given shape. */
  static void checkGiven(List<Kernel> kernels, Matrix[] given, int rows, int columns) {
    int precomputed = (int) kernels.stream().filter(Kernel::isPrecomputed).count();
    Require.count(given.length, "matrices", precomputed, "precomputed kernels");
    for (Matrix matrix : given) {
      Require.that(
          matrix.rows() == rows && matrix.columns() == columns,
          ("a precomputed kernel must be " + rows + " x " + columns)
              + (", not " + matrix.rows() + " x " + matrix.columns()));
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Kernel that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
