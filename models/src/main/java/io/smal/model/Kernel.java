package io.smal.model;

import io.smal.internal.model.common.Names;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.kernel.KernelFunction;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A positive semidefinite similarity of two rows x and z, in all their columns or in some. */
public final class Kernel {
  private final KernelFunction function;

  private Kernel(String formula, int degree, double gamma, List<String> columns) {
    function = new KernelFunction(formula, degree, gamma, columns);
  }

  /** Returns {@code x.z}. */
  public static Kernel linear() {
    return new Kernel(KernelFunction.LINEAR, 1, 0, List.of());
  }

  /** Returns {@code (1 + x.z)^degree}. */
  public static Kernel polynomial(int degree) {
    Require.atLeast("a polynomial kernel's degree", 1, degree);
    return new Kernel("poly:" + degree, degree, 0, List.of());
  }

  /** Returns {@code exp(-gamma |x - z|^2)}. */
  public static Kernel rbf(double gamma) {
    Require.positive("an RBF kernel's gamma", gamma);
    return new Kernel("rbf:" + Names.of(gamma), 0, gamma, List.of());
  }

  /** Returns a kernel whose values are given as a matrix, at each fit and each prediction. */
  public static Kernel precomputed() {
    return new Kernel(KernelFunction.PRECOMPUTED, 0, 0, List.of());
  }

  /**
   * Returns this kernel on some columns only. Each is a feature's name, a text column's, which
   * stands for all its indicators, or {@code first..last} for a range of features.
   */
  public Kernel on(List<String> columns) {
    Require.that(!isPrecomputed(), "a precomputed kernel reads no columns");
    Require.that(!columns.isEmpty(), "the kernel " + formula() + " needs at least one column");
    return new Kernel(formula(), function.degree(), function.gamma(), List.copyOf(columns));
  }

  /** As {@link #on(List)}. */
  public Kernel on(String... columns) {
    return on(List.of(columns));
  }

  /**
   * Returns the kernel of a {@link #name()}, such as {@code linear}, {@code rbf:0.5} or {@code
   * rbf:0.5@age,income}. A column with a comma in its name needs {@link #on(List)}.
   */
  public static Kernel parse(String name) {
    int at = name.indexOf('@');
    if (at >= 0) {
      List<String> columns = List.of(name.substring(at + 1).split(",", -1));
      Require.that(
          !columns.contains(""), "'" + name + "' needs a column after the @ and each comma");
      return parse(name.substring(0, at)).on(columns);
    }
    return switch (Names.stem(name)) {
      case KernelFunction.LINEAR -> linear();
      case "poly", "poly:" -> polynomial(whole(Names.parameter(name)));
      case "rbf", "rbf:" -> rbf(Names.parameter(name));
      case KernelFunction.PRECOMPUTED -> precomputed();
      default ->
          throw new IllegalArgumentException(
              "unknown kernel '" + name + "'; choose linear, poly:D or rbf:G");
    };
  }

  private static int whole(double degree) {
    return (int)
        Require.value(degree == (int) degree, "a polynomial kernel's degree", "whole", degree);
  }

  /** Returns the {@link #formula()}, and then an @ and the columns if it reads only some. */
  public String name() {
    return function.toString();
  }

  /** Returns the name of its kind, with its parameter if it has one. */
  public String formula() {
    return function.formula();
  }

  /** Returns the columns given to {@link #on(List)}, or none if it reads them all. */
  public List<String> columns() {
    return function.columns();
  }

  /** Returns whether its values must be given. */
  public boolean isPrecomputed() {
    return function.isPrecomputed();
  }

  KernelFunction function() {
    return function;
  }

  static List<KernelFunction> functions(List<Kernel> kernels) {
    return kernels.stream().map(Kernel::function).toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Kernel that && function.equals(that.function);
  }

  @Override
  public int hashCode() {
    return Objects.hash(formula(), columns());
  }

  @Override
  public String toString() {
    return name();
  }
}
