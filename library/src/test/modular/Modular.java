package org.example;

import io.smal.BackendInfo;
import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.io.DataFiles;
import io.smal.io.ModelFile;
import io.smal.io.ReadOptions;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.Regression;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Reaches each backend, and each library behind a file format, from a named module. */
public final class Modular {
  private Modular() {}

  /** Takes a file to save a model in, and then data files. */
  public static void main(String[] files) throws IOException {
    for (int k = 1; k < files.length; k++) {
      ReadOptions options =
          ReadOptions.defaults().withDropMissing(true).withIgnored(List.of("town", "day"));
      System.out.println(DataFiles.read(Path.of(files[k]), options).rows() + " rows");
    }
    for (BackendInfo backend : Solver.defaults().backends()) {
      System.out.println(backend.name() + ": " + backend.detail());
    }
    Solver solver = Solver.defaults().withBackend("cpu");
    // This loads the vector kernels, which a small fit would not.
    solver.warmUp();
    DataSet data = DataFiles.read(Path.of("examples/tecator.csv"), "fat");
    LinearModel model =
        Regression.of(Loss.squared()).budget(Measure.l1(), 800).solver(solver).fit(data);
    ModelFile.write(Path.of(files[0]), model);
    ModelFile.read(Path.of(files[0]));
    System.out.println(model.summary().status() + " on " + model.summary().work().backend());
  }
}
