package io.smal.internal.simd;

import io.smal.matrix.DenseMatrix;

/** The inner loops, each from its own supply. */
record Kernels(
    KernelSupply<RowKernel> doubleRows,
    KernelSupply<RowKernel> floatRows,
    KernelSupply<TileKernel> tiles,
    KernelSupply<DotKernel> dots,
    KernelSupply<FloatDotKernel> floatDots,
    KernelSupply<OuterKernel> outers) {

  /** How many rows a row kernel takes at once, and how many columns a tile has. */
  static final int GROUP = 4;

  /** How many doubles a vector holds: 2, 4 or 8. */
  static final int LANES = Jvm.vectorBits() / Double.SIZE;

  /** The patience of {@link Tiered}. Rows come from memory, so their multiply-adds cost more. */
  private static final long TILE_PATIENCE = 1 << 29;

  private static final long ROW_PATIENCE = 1 << 26;
  private static final boolean FUSED = Jvm.hasFusedMultiplyAdd();
  private static final RowKernel ROWS = new PlainRows();
  private static final TileKernel TILE = new PlainTile();
  private static final DotKernel DOTS = new PlainDots();
  private static final FloatDotKernel FLOAT_DOTS = new PlainFloatDots();
  private static final OuterKernel OUTER = new PlainOuter();

  /** Shared by all backends, as the compiled code that it tracks is. */
  private static final Kernels TIERED =
      new Kernels(
          new Tiered<>(
              RowKernel.class, ROWS, "VectorDoubleRows", Rehearsals::doubles, ROW_PATIENCE),
          new Tiered<>(RowKernel.class, ROWS, "VectorFloatRows", Rehearsals::floats, ROW_PATIENCE),
          new Tiered<>(TileKernel.class, TILE, "VectorTile", Rehearsals::tile, TILE_PATIENCE),
          new Tiered<>(DotKernel.class, DOTS, "VectorDots", Rehearsals::dots, ROW_PATIENCE),
          new Tiered<>(
              FloatDotKernel.class,
              FLOAT_DOTS,
              "VectorFloatDots",
              Rehearsals::floatDots,
              ROW_PATIENCE),
          new Tiered<>(OuterKernel.class, OUTER, "VectorOuter", Rehearsals::outer, ROW_PATIENCE));

  /** Returns the best for this processor. The vector kernels need a fused multiply-add. */
  static Kernels best() {
    return FUSED ? TIERED : plain();
  }

  static Kernels plain() {
    return new Kernels(
        work -> ROWS, work -> ROWS, work -> TILE, work -> DOTS, work -> FLOAT_DOTS, work -> OUTER);
  }

  /** Returns {@code a b + c}, rounded once if the processor can. */
  static double fma(double a, double b, double c) {
    return FUSED ? Math.fma(a, b, c) : a * b + c;
  }

  static float fma(float a, float b, float c) {
    return FUSED ? Math.fma(a, b, c) : a * b + c;
  }

  /** Not the Vector API's {@code reduceLanes}, whose order of addition is unspecified. */
  static double sumLanes(double[] parts, int vector) {
    int k = vector * LANES;
    double sum = parts[k] + parts[k + 1];
    if (LANES > 2) {
      sum += parts[k + 2] + parts[k + 3];
    }
    if (LANES > 4) {
      sum += (parts[k + 4] + parts[k + 5]) + (parts[k + 6] + parts[k + 7]);
    }
    return sum;
  }

  KernelSupply<RowKernel> rows(DenseMatrix matrix) {
    return matrix.isSinglePrecision() ? floatRows : doubleRows;
  }
}
