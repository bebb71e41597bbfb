import io.smal.model.Summary;
import io.smal.spark.SmalClassifier;
import io.smal.spark.SmalEstimator;
import io.smal.spark.SmalModel;
import io.smal.spark.SmalNeymanPearson;
import io.smal.spark.SmalRegressionModel;
import io.smal.spark.SmalRegressor;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;

/** Prints the tables of docs/spark.md. */
public final class SparkBenchmark {
  private static final double PENALTY = 0.01;
  private static final double ACCURACY = 1e-6;
  private static final List<String> PARTS = List.of("lasso", "growth", "jobs");

  private final Cluster cluster;

  private SparkBenchmark(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Takes a folder for the executors, and then the parts to run. */
  public static void main(String[] arguments) throws Exception {
    List<String> parts =
        arguments.length > 1 ? List.of(arguments).subList(1, arguments.length) : PARTS;
    if (!PARTS.containsAll(parts)) {
      System.err.println("usage: bench/spark/run [lasso] [growth] [jobs]");
      System.exit(2);
    }
    double load = ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage();
    try (Cluster cluster = new Cluster(Path.of(arguments[0]))) {
      cluster.awaitExecutors();
      print(
          "Spark %s, Java %s, %d cores, load %.1f at the start",
          cluster.spark.version(),
          Runtime.version().feature(),
          Runtime.getRuntime().availableProcessors(),
          load);
      SparkBenchmark benchmark = new SparkBenchmark(cluster);
      for (String part : parts) {
        switch (part) {
          case "lasso" -> benchmark.lasso();
          case "growth" -> benchmark.growth();
          default -> benchmark.jobs();
        }
      }
    }
  }

  private void lasso() {
    heading("rows x features", "solver", "error", "jobs", "seconds");
    lasso(200_000, 100);
    lasso(20_000, 1000);
  }

  private void lasso(int rows, int columns) {
    try (Workload workload = Workload.of(cluster.spark, rows, columns)) {
      String row = format("| %,d x %,d |", rows, columns) + " %s | %.0e | %d | %.1f |";
      double bound = lassoOf(1e-10).fit(workload.data()).summary().lowerBound().orElseThrow();
      var ours = median(() -> lassoOf(ACCURACY).fit(workload.data()));
      SmalRegressionModel model = ours.result();
      double objective = workload.lassoObjective(model.coefficients(), model.intercept(), PENALTY);
      print(row, "smal", objective / bound - 1, ours.jobs(), ours.seconds());

      ToDoubleFunction<LinearRegressionModel> error =
          fit -> workload.lassoObjective(fit.coefficients(), fit.intercept(), PENALTY) / bound - 1;
      for (String solver : List.of("normal", "l-bfgs")) {
        LinearRegression mllib =
            new LinearRegression()
                .setSolver(solver)
                .setStandardization(false)
                .setElasticNetParam(1)
                .setRegParam(PENALTY)
                .setMaxIter(10_000)
                .setTol(0.1);
        // MLlib has no certificate, so it is given the loosest tolerance that turns out to suffice.
        while (mllib.getTol() > 1e-12
            && error.applyAsDouble(mllib.fit(workload.data())) > ACCURACY) {
          mllib.setTol(mllib.getTol() / 10);
        }
        var theirs = median(() -> mllib.fit(workload.data()));
        String name = format("MLlib %s, tol %.0e", solver, mllib.getTol());
        print(row, name, error.applyAsDouble(theirs.result()), theirs.jobs(), theirs.seconds());
      }
    }
  }

  private static SmalRegressor lassoOf(double tolerance) {
    return new SmalRegressor().setPenalty("l1", PENALTY).setTol(tolerance);
  }

  private void growth() {
    heading(
        "rows x features", "jobs", "seconds", "kB sent to the driver", "driver's live heap, MB");
    for (int rows : new int[] {100_000, 1_000_000}) {
      try (Workload workload = Workload.of(cluster.spark, rows, 100)) {
        Supplier<SmalRegressionModel> fit = () -> lassoOf(ACCURACY).fit(workload.data());
        long heap = cluster.peakDriverBytes(fit);
        var run = median(fit);
        print(
            "| %,d x 100 | %d | %.1f | %.0f | %.0f |",
            rows, run.jobs(), run.seconds(), run.resultBytes() / 1e3, heap / 1e6);
      }
    }
  }

  private void jobs() {
    heading("loss", "status", "steps", "jobs", "kB sent to the driver");
    try (Workload workload = Workload.of(cluster.spark, 50_000, 100)) {
      for (String loss : List.of("squared", "huber:1", "quantile:0.9")) {
        jobs(loss, new SmalRegressor().setLoss(loss), workload);
      }
      for (String loss : List.of("logistic", "hinge")) {
        jobs(loss, new SmalClassifier().setLoss(loss).setLabelCol("class"), workload);
      }
      jobs("Neyman-Pearson", new SmalNeymanPearson().setAlpha(0.1).setLabelCol("class"), workload);
    }
  }

  private void jobs(String name, SmalEstimator<?, ?> estimator, Workload workload) {
    Cluster.Run<SmalModel<?>> run =
        cluster.measure(() -> estimator.setPenalty("l1", PENALTY).fit(workload.data()));
    Summary summary = run.result().summary();
    String status = summary.status().name().toLowerCase(Locale.ROOT);
    print(
        "| %s | %s | %d | %d | %,.0f |",
        name, status, summary.work().steps(), run.jobs(), run.resultBytes() / 1e3);
  }

  /** Returns the middle of five runs, after three that let the executors compile their code. */
  private <T> Cluster.Run<T> median(Supplier<T> work) {
    return Stream.generate(() -> cluster.measure(work))
        .limit(8)
        .skip(3)
        .sorted(Comparator.comparingDouble(Cluster.Run::seconds))
        .toList()
        .get(2);
  }

  private static void heading(String... columns) {
    print("%n| %s |%n|%s", String.join(" | ", columns), "---|".repeat(columns.length));
  }

  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  private static void print(String format, Object... values) {
    System.out.println(format(format, values));
  }
}
