package io.smal.spark;

import io.smal.Solver;

/** The values of params that were not set. */
final class Defaults {
  private Defaults() {}

  static void apply(SmalParams<?> stage, String loss) {
    stage.setDefault(stage.featuresCol(), "features");
    stage.setDefault(stage.labelCol(), "label");
    stage.setDefault(stage.weightCol(), "");
    stage.setDefault(stage.offsetCol(), "");
    stage.setDefault(stage.predictionCol(), "prediction");
    stage.setDefault(stage.loss(), loss);
    stage.setDefault(stage.mix(), 0.5);
    stage.setDefault(stage.l1Ratio(), 0.5);
    stage.setDefault(stage.lowerBounds(), new double[] {Double.NEGATIVE_INFINITY});
    stage.setDefault(stage.upperBounds(), new double[] {Double.POSITIVE_INFINITY});
    stage.setDefault(stage.fitIntercept(), true);
    stage.setDefault(stage.standardization(), false);
    stage.setDefault(stage.tol(), Solver.defaults().tolerance());
    stage.setDefault(stage.maxIter(), Integer.MAX_VALUE);
    stage.setDefault(stage.aggregationDepth(), 2);
    stage.setDefault(stage.intermediateStorageLevel(), "MEMORY_AND_DISK");
    if (stage instanceof SmalClassifierParams<?> classifier) {
      stage.setDefault(classifier.rawPredictionCol(), "rawPrediction");
      stage.setDefault(classifier.probabilityCol(), "probability");
    }
  }
}
