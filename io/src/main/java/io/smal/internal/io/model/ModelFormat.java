package io.smal.internal.io.model;

import io.smal.data.Schema;
import io.smal.model.KernelModel;
import io.smal.model.LinearModel;
import io.smal.model.Model;
import java.util.Set;

/** The name of the format of model files, and its versions. */
final class ModelFormat {
  static final String NAME = "smal-model";
  static final int VERSION = 2;

  /** The losses of version 1, up to any colon. */
  private static final Set<String> FIRST_LOSSES =
      Set.of("squared", "absolute", "quantile", "huber", "hinge", "logistic");

  private ModelFormat() {}

  /**
   * Returns the oldest version that can hold a model, so that as many releases as possible read it.
   */
  static int versionOf(Model model) {
    Schema schema = model.schema();
    boolean first =
        schema.offset().isEmpty()
            && schema.event().isEmpty()
            && schema.targets().size() <= 1
            && !(model instanceof LinearModel linear && !linear.outputs().isEmpty())
            && !(model instanceof KernelModel kernels && readsOwnInputs(kernels))
            && model
                .loss()
                .map(loss -> FIRST_LOSSES.contains(loss.name().split(":", 2)[0]))
                .orElse(true);
    return first ? 1 : 2;
  }

  private static boolean readsOwnInputs(KernelModel model) {
    return model.standardization().isPresent()
        || model.expansion().kernels().stream().anyMatch(kernel -> !kernel.columns().isEmpty());
  }
}
