package io.smal.model;

import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import io.smal.matrix.Matrix;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A positive semidefinite similarity of two rows x and z, in all their columns or in some. */
public final class Kernel {
  private static final String LINEAR = "linear";
  private static final String PRECOMPUTED = "precomputed";

  /** Between the first and the last column of a range. */
  private static final String RANGE = "..";

  private final String formula;
  private final int degree;
  private final double gamma;
  private final List<String> columns;

  private Kernel(String formula, int degree, double gamma, List<String> columns) {
    this.formula = formula;
    this.degree = degree;
    this.gamma = gamma;
    this.columns = columns;
  }

  /** Returns {@code x.z}. */
  public static Kernel linear() {
    return new Kernel(LINEAR, 1, 0, List.of());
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
    return new Kernel(PRECOMPUTED, 0, 0, List.of());
  }

  /**
   * Returns this kernel on some columns only. Each is a feature's name, a text column's, which
   * stands for all its indicators, or {@code first..last} for a range of features.
   */
  public Kernel on(List<String> columns) {
    Require.that(!isPrecomputed(), "a precomputed kernel reads no columns");
    Require.that(!columns.isEmpty(), "the kernel " + formula + " needs at least one column");
    return new Kernel(formula, degree, gamma, List.copyOf(columns));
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
      case LINEAR -> linear();
      case "poly", "poly:" -> polynomial(whole(Names.parameter(name)));
      case "rbf", "rbf:" -> rbf(Names.parameter(name));
      case PRECOMPUTED -> precomputed();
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
    return columns.isEmpty() ? formula : formula + "@" + String.join(",", columns);
  }

  /** Returns the name of its kind, with its parameter if it has one. */
  public String formula() {
    return formula;
  }

  /** Returns the columns given to {@link #on(List)}, or none if it reads them all. */
  public List<String> columns() {
    return columns;
  }

  /** Returns whether its values must be given. */
  public boolean isPrecomputed() {
    return formula.equals(PRECOMPUTED);
  }

  boolean isLinear() {
    return formula.equals(LINEAR);
  }

  /** Returns its degree as a polynomial in {@code x.z}, or 0 if it is none. */
  int degree() {
    return degree;
  }

  double gamma() {
    return gamma;
  }

  /** Returns its value between a row and itself, from the row's squared length. */
  double ofItself(double square) {
    return finite(isLinear() ? square : Math.pow(1 + square, degree));
  }

  /** Returns a value that was computed with this kernel, unless it has overflowed. */
  double finite(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("the kernel " + this + " overflows; scale the data down");
    }
    return value;
  }

  /** Returns the features that it reads, in increasing order. */
  int[] features(Schema schema) {
    return columns.isEmpty()
        ? IntStream.range(0, isPrecomputed() ? 0 : schema.width()).toArray()
        : columns.stream()
            .flatMapToInt(column -> features(schema, column))
            .sorted()
            .distinct()
            .toArray();
  }

  private IntStream features(Schema schema, String column) {
    int[] named = named(schema, column);
    int dots = column.indexOf(RANGE);
    if (named.length > 0 || dots < 0) {
      return IntStream.of(known(schema, column));
    }
    int first = known(schema, column.substring(0, dots))[0];
    int[] last = known(schema, column.substring(dots + RANGE.length()));
    Require.that(first <= last[0], "the range " + column + " of the kernel " + this + " is empty");
    return IntStream.rangeClosed(first, last[last.length - 1]);
  }

  private int[] known(Schema schema, String column) {
    int[] named = named(schema, column);
    Require.that(
        named.length > 0, "there is no feature named '" + column + "', for the kernel " + this);
    return named;
  }

  /** Returns the feature of a name, or else the indicators of a text column. */
  private static int[] named(Schema schema, String column) {
    Stream<String> names =
        schema.indexOf(column) >= 0
            ? Stream.of(column)
            : schema.encodedColumns().stream()
                .filter(encoded -> encoded.column().equals(column))
                .map(EncodedColumn::featureNames)
                .flatMap(List::stream);
    return names.mapToInt(schema::indexOf).sorted().toArray();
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
    return other instanceof Kernel that
        && formula.equals(that.formula)
        && columns.equals(that.columns);
  }

  @Override
  public int hashCode() {
    return Objects.hash(formula, columns);
  }

  @Override
  public String toString() {
    return name();
  }
}
