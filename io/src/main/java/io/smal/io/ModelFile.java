package io.smal.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import io.smal.Status;
import io.smal.data.Schema;
import io.smal.model.KernelModel;
import io.smal.model.LinearModel;
import io.smal.model.Model;
import io.smal.model.ModelPath;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/** Saves and loads fitted models as versioned JSON. A loaded model predicts exactly as it did. */
public final class ModelFile {
  static final String FORMAT = "smal-model";
  static final int VERSION = 2;

  /** The losses of version 1, up to any colon. */
  private static final Set<String> FIRST_LOSSES =
      Set.of("squared", "absolute", "quantile", "huber", "hinge", "logistic");

  private ModelFile() {}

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

  /**
   * The cross-validation that chose a model. The model's own fit can be optimal although this was
   * cut short.
   *
   * @param status how the whole search ended
   * @param metric the name of what was scored
   * @param score the model's held-out score, or NaN if it has none
   * @param folds the number of folds behind that score
   * @param candidates the number of candidates that were reached
   */
  public record Search(Status status, String metric, double score, int folds, int candidates) {}

  /** Writes a model. The file holds either its old content or all of the new. */
  public static void write(Path file, Model model) throws IOException {
    write(file, model, Optional.empty());
  }

  /** As {@link #write(Path, Model)}, adding to the account of its fit how it was chosen. */
  public static void write(Path file, Model model, Search search) throws IOException {
    write(file, model, Optional.of(search));
  }

  private static void write(Path file, Model model, Optional<Search> search) throws IOException {
    OutputFiles.write(
        file,
        writer -> {
          try (JsonGenerator json = new JsonFactory().createGenerator(writer)) {
            json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
            json.setPrettyPrinter(
                new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")));
            new ModelFileWriter(json, search).write(model);
          }
          writer.write('\n');
        });
  }

  /**
   * Reads a model. It has no summary: the file's account of the fit is for people to read.
   *
   * @throws InputException if the file is damaged, is no model, or needs a newer smal
   */
  public static Model read(Path file) {
    Json root = Json.read(file);
    if (PathFile.holdsPath(root)) {
      throw root.error("this is a path of models; choose one, as ModelPath.at does");
    }
    return ModelFileReader.model(root);
  }

  /** Writes the models of a path, in the form that {@code smal path --out FILE.json} extends. */
  public static void write(Path file, ModelPath path) throws IOException {
    OutputFiles.write(file, writer -> PathFile.write(path, writer));
  }

  /**
   * Reads the models of a path.
   *
   * @throws InputException if the file is damaged, is no path, or needs a newer smal
   */
  public static ModelPath readPath(Path file) {
    return PathFile.read(Json.read(file));
  }

  /**
   * Returns the JSON that a path's file has under the key {@code model}: all that its models share.
   */
  public static String sharedBy(ModelPath path) {
    return PathFile.shared(path);
  }
}
