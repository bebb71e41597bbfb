package io.smal.internal.simd;

/** The loops that use the Vector API, behind signatures that do not. */
interface Kernels {
  /** How many rows a row kernel takes at once, and how many columns a tile has. */
  int GROUP = 4;

  /** Returns the one implementation. Call only once {@link Jvm#obstacle} has found none. */
  static Kernels load() {
    try {
      return Class.forName("io.smal.internal.simd.VectorKernels")
          .asSubclass(Kernels.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the vector kernels are missing from this build", e);
    }
  }

  /** Returns how many doubles a vector holds: 2, 4 or 8. */
  int lanes();

  /** Wraps rows of at least {@link #lanes} columns. */
  Rows rows(double[][] rows);

  /** As {@link #rows(double[][])}. Every sum is taken in double. */
  Rows rows(float[][] rows);

  /** Sets z, on the given rows, to the sums of consecutive vectors of {@code parts}. */
  void sumLanes(double[] parts, double[] z, int from, int to);

  /**
   * On {@link Strips}: for each of the {@link #GROUP} columns j from {@code column}, and each row
   * r, adds {@code sign * sum a(j mod HEIGHT, k) b(r, k)} over k in [from, to) to {@code c(r, j)}.
   */
  void tile(double[] a, double[] b, int from, int to, double sign, double[] c, int column);

  /**
   * Products with {@link #GROUP} rows at a time.
   *
   * <p>A row's last vector ends at its last column, and so may overlap the one before. The arrays x
   * and g are <em>spread</em> to match: they hold whole vectors, x with zeros in the repeated
   * lanes. No kernel then needs a scalar tail, or a mask, which JDK 17 compiles badly.
   */
  interface Rows {
    /** Stores the lanes of x's products with the rows from {@code first}, at vector {@code at}. */
    void dot(int first, double[] x, double[] parts, int at);

    /** Adds to g the rows named in {@code picks} from {@code head}, each times its factor. */
    void add(int[] picks, double[] factors, int head, double[] g);

    /** Both at once, so that rows in the cache are added while the next ones arrive from memory. */
    void dotAndAdd(
        int first,
        double[] x,
        double[] parts,
        int at,
        int[] picks,
        double[] factors,
        int head,
        double[] g);
  }
}
