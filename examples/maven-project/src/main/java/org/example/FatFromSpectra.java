package org.example;

import io.smal.data.DataSet;
import io.smal.io.DataFiles;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.Regression;
import java.nio.file.Path;

/** Fits a fused lasso. Run it from smal's root. */
public final class FatFromSpectra {
  private FatFromSpectra() {}

  public static void main(String[] arguments) {
    DataSet data = DataFiles.read(Path.of("examples/tecator.csv"), "fat");
    LinearModel model =
        Regression.of(Loss.squared())
            .budget(Measure.l1(), 800)
            .budget(Measure.totalVariation(), 200)
            .fit(data);
    System.out.println(model.summary().status() + " " + model.nonzeros());
  }
}
