package io.smal.spark;

import io.smal.io.ModelFile;
import io.smal.model.LinearModel;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.DefaultParamsReadable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Saves stages in MLlib's layout: the params under metadata, and one Parquet row under data. */
final class Persistence {
  private static final StructType DATA =
      new StructType()
          .add("coefficients", Columns.VECTOR)
          .add("intercept", DataTypes.DoubleType)
          .add("featureNames", DataTypes.createArrayType(DataTypes.StringType));

  private Persistence() {}

  private static String data(String path) {
    return new Path(path, "data").toString();
  }

  static MLWriter modelWriter(MLWriter params, Fit fit) {
    return new MLWriter() {
      @Override
      public void saveImpl(String path) {
        params.session(sparkSession()).saveImpl(path);
        Row row = RowFactory.create(fit.coefficients.compressed(), fit.intercept, fit.featureNames);
        sparkSession().createDataFrame(List.of(row), DATA).write().parquet(data(path));
      }
    };
  }

  static <T> MLReader<T> paramsReader() {
    return new DefaultParamsReadable<T>() {}.read();
  }

  static <M extends SmalModel<M>> MLReader<M> modelReader(Class<M> type) {
    return new MLReader<>() {
      @Override
      public M load(String path) {
        Object stage = paramsReader().session(sparkSession()).load(path);
        if (!type.isInstance(stage)) {
          throw new IllegalArgumentException(
              "%s holds a %s, not a %s"
                  .formatted(path, stage.getClass().getSimpleName(), type.getSimpleName()));
        }
        Row row = sparkSession().read().schema(DATA).parquet(data(path)).head();
        String[] names = row.<String>getList(2).toArray(String[]::new);
        return type.cast(stage).holding(new Fit(row.getAs(0), row.getDouble(1), names, null, 0));
      }
    };
  }

  static void export(LinearModel model, String path) throws IOException {
    Path target = new Path(path);
    FileSystem files =
        target.getFileSystem(SparkSession.active().sparkContext().hadoopConfiguration());
    if (files instanceof LocalFileSystem local) {
      ModelFile.write(local.pathToFile(target).toPath(), model);
      return;
    }
    java.nio.file.Path draft = Files.createTempFile("smal-model", ".json");
    try {
      ModelFile.write(draft, model);
      try (OutputStream out = files.create(target)) {
        Files.copy(draft, out);
      }
    } finally {
      Files.delete(draft);
    }
  }
}
