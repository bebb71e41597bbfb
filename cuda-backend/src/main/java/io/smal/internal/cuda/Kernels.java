package io.smal.internal.cuda;

import io.smal.internal.atom.Smoothing;

/**
 * A typed launcher for each kernel, and a record for each struct. The CUDA sources say what they
 * do. After the grid, a method's parameters are the kernel's own, which a test checks against the
 * PTX.
 */
interface Kernels {
  /** A launch has {@code blocks} blocks for each of its layers, which blockIdx.y numbers. */
  record Grid(int blocks, int layers) {
    static final int MOST_LAYERS = 65_535;

    Grid layered(long count) {
      return new Grid(blocks, Math.toIntExact(count));
    }
  }

  record Dense(Address entries, boolean single, long rows, long columns, long stride) {}

  record Sparse(
      Address starts,
      Address indices,
      Address values,
      long rows,
      long lanes,
      long longest,
      Address longRows,
      long longCount) {}

  record Product(Sparse matrix, Address x, Address z) {}

  record Screened(
      Address product,
      Address scores,
      long length,
      Address weights,
      Address starts,
      Address members,
      long groups,
      double level,
      long best) {}

  enum Kind {
    INTERVAL,
    HUBER,
    LOGISTIC,
    BALLS,
    SIMPLEX,
    L1_BALL
  }

  record Shape(
      Kind kind,
      Smoothing smoothing,
      double lower,
      double upper,
      Address starts,
      long groups,
      long lanes,
      Address caps) {}

  record Term(
      Shape shape,
      long function,
      long map,
      long rows,
      double weight,
      Address signs,
      Address offsets,
      Address weights,
      Address etaProfile,
      Address centre,
      Address u,
      Address smoothedPartials,
      Address movePartials) {}

  record State(Address x, Address y, Address g, Address e) {}

  record LinearMap(
      long rows,
      long columns,
      long intercept,
      boolean plain,
      Address scales,
      Address shift,
      Address input,
      Address product,
      Address weighted,
      Address transposed,
      Address shiftPartials,
      Address weightedPartials) {}

  record Layout(
      Address maps,
      Address terms,
      long mapCount,
      long termCount,
      long functions,
      long variables,
      long variableBlocks,
      long rowBlocks) {}

  void denseProduct(Grid grid, Dense matrix, long lanes, Address x, Address z);

  void denseTransposed(Grid grid, Dense matrix, long slabs, Address u, Address partials);

  void denseMoments(
      Grid grid,
      Dense matrix,
      long slabs,
      Address weights,
      Address shift,
      Address sums,
      Address squares);

  void addSlabs(Grid grid, long slabs, long columns, long lanes, Address partials, Address sums);

  void densePanel(
      Grid grid,
      Dense matrix,
      long height,
      Address rows,
      Address roots,
      long order,
      Address columns,
      Address shift,
      Address panel);

  void denseGather(
      Grid grid,
      Dense source,
      Address rows,
      Address columns,
      Address shift,
      Address factors,
      Dense target);

  void scatter(Grid grid, long count, Address places, Address values, Address vector);

  void sparseProduct(Grid grid, Sparse matrix, boolean squared, Address x, Address z);

  void sparseProducts(Grid grid, Address products);

  void sparseGather(
      Grid grid,
      Sparse source,
      long lanes,
      Address rows,
      long count,
      Address columns,
      Sparse target);

  void walkSlabs(
      Grid grid,
      Sparse matrix,
      long height,
      long from,
      long to,
      boolean placing,
      Address cursors,
      Sparse transpose);

  void startSlabs(Grid grid, long slabs, Address cursors, Sparse transpose);

  void spreadColumns(
      Grid grid,
      Sparse transpose,
      long rows,
      Address weights,
      long order,
      Address columns,
      long first,
      Address spread);

  void multiplyPieces(
      Grid grid,
      Sparse transpose,
      long pieces,
      Address ends,
      long batch,
      Address spread,
      Address partials);

  void addPieces(
      Grid grid,
      long columns,
      Address firstPieces,
      long batch,
      Address partials,
      long stride,
      Address gram);

  void moveTriangle(
      Grid grid, long from, long to, long stride, boolean packing, Address square, Address packed);

  void factorBlock(Grid grid, long order, long stride, Address lower);

  void scoreEntries(Grid grid, Address all);

  void scoreGroups(Grid grid, Address all);

  void findThresholds(Grid grid, Address all, long steps, Address thresholds, Address counts);

  void listKept(
      Grid grid, Address all, Address thresholds, Address counts, Address places, Address values);

  void kernelSums(
      Grid grid,
      Dense points,
      long degree,
      double gamma,
      long count,
      Address sources,
      Address factors,
      Address sums);

  void advance(
      Grid grid,
      long variables,
      State state,
      Address metric,
      Address lower,
      Address upper,
      double lipschitz,
      double momentum,
      State next);

  void scaleInputs(Grid grid, Layout layout, Address point);

  void smoothTerms(Grid grid, Layout layout, Address point, Address eta);

  void findMultipliers(
      Grid grid,
      Layout layout,
      Address limits,
      Address lambda,
      Address rho,
      Address mu,
      Address moves);

  void weighRows(Grid grid, Layout layout, Address mu);

  void gatherGradient(
      Grid grid,
      Layout layout,
      State state,
      Address metric,
      double momentum,
      State next,
      Address partials);

  void finishTrial(Grid grid, Layout layout, Address partials, Address moves, Address trial);

  void dropMomentum(Grid grid, long variables, State state);

  void moveCentres(Grid grid, Layout layout, Address flags);
}
