package io.smal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.model.LinearModel;
import io.smal.model.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Seeded rows, both as one machine holds them and as a data frame. */
public record Sample(double[][] features, double[] labels, double[] weights) {
  /** The solver of the references, which are tighter than what they judge. */
  static final Solver EXACT = Solver.defaults().withTolerance(1e-8);

  static final StructType SCHEMA =
      new StructType().add("features", Columns.VECTOR).add("label", "double").add("w", "double");

  /** Where partitions start, as shares of the rows: two are empty, and one is tiny. */
  private static final double[] CUTS = {0, 0, 0.002, 0.7, 0.7, 1};

  /** Columns of unequal means and spreads, a signal in the first third, and some weights of 0. */
  public static Sample numbers(int rows, int columns, double density) {
    Random random = new Random(rows + 31L * columns);
    Sample sample = new Sample(new double[rows][columns], new double[rows], new double[rows]);
    for (int i = 0; i < rows; i++) {
      double shared = random.nextGaussian();
      sample.labels[i] = 3 + random.nextGaussian();
      for (int j = 0; j < columns; j++) {
        double value = (1 + j % 3) * (random.nextGaussian() + shared / 2) + j % 4;
        sample.features[i][j] = random.nextDouble() < density ? value : 0;
        sample.labels[i] += j < columns / 3 ? (j / 2 % 2 - 0.6) * sample.features[i][j] : 0;
      }
      sample.weights[i] = i % 17 == 5 ? 0 : 0.5 + random.nextDouble();
    }
    return sample;
  }

  /** Returns these rows with the label 1 for the upper 40%, sorted so that partitions are pure. */
  public Sample classes() {
    double cut = Arrays.stream(labels).sorted().toArray()[(int) (0.6 * labels.length)];
    int[] order =
        IntStream.range(0, labels.length)
            .boxed()
            .sorted(Comparator.comparing(i -> labels[i] > cut))
            .mapToInt(i -> i)
            .toArray();
    return new Sample(
        Arrays.stream(order).mapToObj(i -> features[i]).toArray(double[][]::new),
        Arrays.stream(order).mapToDouble(i -> labels[i] > cut ? 1 : 0).toArray(),
        Arrays.stream(order).mapToDouble(i -> weights[i]).toArray());
  }

  DataSet local() {
    return DataSet.of(features, labels).withWeights(weights);
  }

  /** Returns the rows in uneven partitions, with dense and sparse vectors mixed. */
  public JavaRDD<Row> rows(SparkSession spark) {
    List<List<Row>> parts = new ArrayList<>();
    for (int part = 0; part + 1 < CUTS.length; part++) {
      List<Row> rows = new ArrayList<>();
      for (int i = (int) (CUTS[part] * labels.length);
          i < (int) (CUTS[part + 1] * labels.length);
          i++) {
        Vector vector = Vectors.dense(features[i]);
        rows.add(RowFactory.create(i % 2 == 0 ? vector : vector.toSparse(), labels[i], weights[i]));
      }
      parts.add(rows);
    }
    return spread(spark, parts);
  }

  /** Makes a partition of each list. A broadcast keeps the rows out of every task. */
  static JavaRDD<Row> spread(SparkSession spark, List<List<Row>> parts) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    var shared = context.broadcast(new ArrayList<>(parts));
    return context
        .parallelize(IntStream.range(0, parts.size()).boxed().toList(), Math.max(1, parts.size()))
        .flatMap(part -> shared.value().get(part).iterator());
  }

  Dataset<Row> frame(SparkSession spark) {
    return spark.createDataFrame(rows(spark), SCHEMA);
  }

  Dataset<Row> frame() {
    return frame(Sessions.local());
  }

  /** Both fits are certified, agree to 1e-6, and lie above each other's bounds. */
  static void assertSameOptimum(SmalModel<?> model, LinearModel reference) {
    Summary ours = model.summary();
    Summary theirs = reference.summary();
    assertThat(theirs.status()).isEqualTo(Status.OPTIMAL);
    assertThat(ours.status()).isEqualTo(Status.OPTIMAL);
    assertThat(ours.objective()).isCloseTo(theirs.objective(), within(1e-6 * theirs.objective()));
    assertThat(ours.lowerBound().orElse(0)).isLessThanOrEqualTo(theirs.objective() * (1 + 1e-9));
    assertThat(model.coefficients().toArray())
        .containsExactly(reference.coefficients(), within(0.02));
    assertThat(model.intercept()).isCloseTo(reference.intercept(), within(0.05));
  }
}
