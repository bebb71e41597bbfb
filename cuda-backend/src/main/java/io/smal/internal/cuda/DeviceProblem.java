package io.smal.internal.cuda;

import io.smal.internal.atom.Smoother;
import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.cuda.Kernels.Grid;
import io.smal.internal.cuda.Kernels.Layout;
import io.smal.internal.cuda.Kernels.LinearMap;
import io.smal.internal.cuda.Kernels.Product;
import io.smal.internal.cuda.Kernels.Term;
import io.smal.internal.linalg.AffineMap;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The terms of a {@link SmoothProblem} on the device, and the products with all of their maps. */
final class DeviceProblem {
  final Layout layout;
  final Grid acrossVariables;
  final Grid acrossRows;

  private final Device device;
  private final Memory memory;
  private final List<Pass> passes = new ArrayList<>();
  private final Runnable products;
  private final Runnable transposes;

  /** One matrix under one scaling and shift. Terms that agree on these share its two products. */
  private record Pass(AffineMap source, DeviceProducts matrix, LinearMap map) {
    boolean serves(AffineMap other) {
      return source.matrix() == other.matrix()
          && source.intercept() == other.intercept()
          && Arrays.equals(source.scales(), other.scales())
          && Arrays.equals(source.shift(), other.shift());
    }
  }

  static boolean supports(SmoothProblem problem) {
    return problem.terms().size() <= Grid.MOST_LAYERS
        && problem.terms().stream().allMatch(DeviceProblem::supports);
  }

  /** The kernels weigh the rows of separable atoms, but not groups. */
  private static boolean supports(SmoothProblem.Term term) {
    return Shapes.knows(term.atom())
        && (term.atom().separable()
            || Arrays.stream(term.smoother().weights).allMatch(weight -> weight == 1));
  }

  /** The loader uploads a matrix that the backend does not hold yet. */
  DeviceProblem(
      Device device,
      Memory memory,
      SmoothProblem problem,
      Function<Matrix, DeviceProducts> loader) {
    this.device = device;
    this.memory = memory;
    int variables = problem.start().length;
    acrossVariables = device.across(variables);
    acrossRows =
        device.across(problem.terms().stream().mapToInt(term -> term.map().rows()).max().orElse(0));
    List<Term> terms = new ArrayList<>();
    for (SmoothProblem.Term term : problem.terms()) {
      terms.add(upload(term, passOf(term, loader)));
    }
    layout =
        new Layout(
            memory.upload(passes.stream().map(Pass::map).toList()),
            memory.upload(terms),
            passes.size(),
            terms.size(),
            problem.limits().length,
            variables,
            acrossVariables.blocks(),
            acrossRows.blocks());
    products = plan(false);
    transposes = plan(true);
  }

  /** Launches product = M input for every map. */
  void multiply() {
    products.run();
  }

  /** Launches transposed = M' weighted for every map. */
  void multiplyTransposed() {
    transposes.run();
  }

  private int passOf(SmoothProblem.Term term, Function<Matrix, DeviceProducts> loader) {
    AffineMap map = term.map();
    for (int k = 0; k < passes.size(); k++) {
      if (passes.get(k).serves(map)) {
        return k;
      }
    }
    DeviceProducts matrix =
        term.products() instanceof DeviceProducts loaded ? loaded : loader.apply(map.matrix());
    passes.add(new Pass(map, matrix, upload(map)));
    return passes.size() - 1;
  }

  private LinearMap upload(AffineMap map) {
    int rows = map.rows();
    int columns = map.matrix().columns();
    boolean plain = map.intercept() < 0 && Arrays.stream(map.shift()).allMatch(shift -> shift == 0);
    return new LinearMap(
        rows,
        columns,
        map.intercept(),
        plain,
        memory.upload(map.scales()),
        plain ? new Address() : memory.upload(map.shift()),
        /* input= */ memory.doubles(columns),
        /* product= */ memory.doubles(rows),
        /* weighted= */ memory.doubles(rows),
        /* transposed= */ memory.doubles(columns),
        /* shiftPartials= */ memory.doubles(acrossVariables.blocks()),
        /* weightedPartials= */ memory.doubles(acrossRows.blocks()));
  }

  private Term upload(SmoothProblem.Term term, int pass) {
    Smoother smoother = term.smoother();
    return new Term(
        Shapes.upload(device, memory, term.atom(), smoother.smoothing),
        term.function(),
        pass,
        term.map().rows(),
        term.weight(),
        memory.upload(term.map().signs()),
        memory.upload(term.map().offsets()),
        memory.upload(smoother.weights),
        memory.upload(smoother.etaProfile),
        memory.upload(smoother.centre),
        /* u= */ memory.doubles(term.map().rows()),
        /* smoothedPartials= */ memory.doubles(acrossRows.blocks()),
        /* movePartials= */ memory.doubles(acrossRows.blocks()));
  }

  /** Each dense matrix takes its own launch, and all the sparse ones share one. */
  private Runnable plan(boolean transposed) {
    List<Runnable> launches = new ArrayList<>();
    List<Product> batch = new ArrayList<>();
    for (Pass pass : passes) {
      Address from = transposed ? pass.map.weighted() : pass.map.input();
      Address to = transposed ? pass.map.transposed() : pass.map.product();
      if (pass.matrix instanceof SparseProducts sparse) {
        batch.add(new Product(transposed ? sparse.transpose : sparse.matrix, from, to));
      } else if (transposed) {
        launches.add(() -> pass.matrix.launchTransposed(from, to));
      } else {
        launches.add(() -> pass.matrix.launchProduct(from, to));
      }
    }
    int blocks =
        batch.stream()
            .mapToInt(each -> SparseRows.grid(device, each.matrix()).blocks())
            .max()
            .orElse(1);
    Grid grid = new Grid(blocks, batch.size());
    Address table = memory.upload(batch);
    launches.add(() -> device.kernels.sparseProducts(grid, table));
    return () -> launches.forEach(Runnable::run);
  }
}
