import java.util.SplittableRandom;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Cached, seeded rows. The features are standard normal with correlation 0.7^|j - k|. The label is
 * the alternating sum of 20 evenly spaced features plus noise of spread 2, and the class its sign.
 */
record Workload(Dataset<Row> data) implements AutoCloseable {
  private static final int PARTITIONS = 4;
  private static final int SIGNALS = 20;
  private static final double CORRELATION = 0.7;

  static Workload of(SparkSession spark, int rows, int columns) {
    JavaRDD<Row> generated =
        spark.range(0, rows, 1, PARTITIONS).javaRDD().map(i -> row(i, columns));
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", "double")
            .add("class", "double");
    Dataset<Row> data = spark.createDataFrame(generated, schema).cache();
    data.count();
    return new Workload(data);
  }

  private static Row row(long seed, int columns) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] x = new double[columns];
    x[0] = random.nextGaussian();
    for (int j = 1; j < columns; j++) {
      x[j] =
          CORRELATION * x[j - 1] + Math.sqrt(1 - CORRELATION * CORRELATION) * random.nextGaussian();
    }
    double label = 2 * random.nextGaussian();
    for (int k = 0; k < SIGNALS; k++) {
      label += (1 - 2 * (k % 2)) * x[k * columns / SIGNALS];
    }
    return RowFactory.create(Vectors.dense(x), label, label > 0 ? 1.0 : 0.0);
  }

  /** Recomputes the lasso's objective from the rows, with neither library's code. */
  double lassoObjective(Vector coefficients, double intercept, double penalty) {
    double meanSquare =
        data.javaRDD()
            .mapToDouble(
                row -> {
                  double score = row.<Vector>getAs(0).dot(coefficients) + intercept;
                  return Math.pow(row.getDouble(1) - score, 2);
                })
            .mean();
    return meanSquare / 2 + penalty * Vectors.norm(coefficients, 1);
  }

  @Override
  public void close() {
    data.unpersist(true);
  }
}
