package io.smal.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The named problems and their shapes. */
enum Workload {
  FUSED_1K(500, 1_000, Kind.REGRESSION, "l1", "tv"),
  FUSED_5K(500, 5_000, Kind.REGRESSION, "l1", "tv"),
  FUSED_WIDE(2_000, 20_000, Kind.REGRESSION, "l1", "tv"),
  FUSED_TALL(200_000, 500, Kind.REGRESSION, "l1", "tv"),
  FUSED_HUGE(4_000, 100_000, Kind.REGRESSION, "l1", "tv"),
  LASSO_WIDE(2_000, 20_000, Kind.REGRESSION, "l1"),
  DENSE_WIDE(2_000, 20_000, Kind.REGRESSION, "l2", "tv"),
  NP_5K(5_000, 200, Kind.NEYMAN_PEARSON, "l1"),
  NP_TALL(200_000, 500, Kind.NEYMAN_PEARSON, "l1"),
  SPARSE(100_000, 1_000_000, Kind.SPARSE_REGRESSION, "l1"),
  DENOISE(1_000_000, 1_000_000, Kind.DENOISING, "tv"),
  KERNEL(20_000, 5_000, Kind.REGRESSION);

  /** What is generated, and what is minimised. */
  enum Kind {
    REGRESSION,
    SPARSE_REGRESSION,
    NEYMAN_PEARSON,
    DENOISING
  }

  private static final int SMALLEST_SIDE = 20;

  private final int rows;
  private final int columns;
  private final Kind kind;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> measures;

  Workload(int rows, int columns, Kind kind, String... measures) {
    this.rows = rows;
    this.columns = columns;
    this.kind = kind;
    this.measures = List.of(measures);
  }

  static Workload named(String name) {
    for (Workload workload : values()) {
      if (workload.toString().equals(name)) {
        return workload;
      }
    }
    throw new IllegalArgumentException("choose a workload from " + Arrays.toString(values()));
  }

  /** Generates the data, with the rows and the columns each multiplied by the scale. */
  Instance generate(double scale) {
    return Generator.generate(kind, scaled(rows, scale), scaled(columns, scale), measures);
  }

  private static int scaled(int side, double scale) {
    return Math.max(SMALLEST_SIDE, (int) Math.round(side * scale));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
