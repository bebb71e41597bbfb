package io.smal.io;

import io.smal.Status;
import io.smal.internal.io.json.Json;
import io.smal.internal.io.model.ModelFileReader;
import io.smal.internal.io.model.ModelFileWriter;
import io.smal.internal.io.model.PathFile;
import io.smal.model.Model;
import io.smal.model.ModelPath;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Saves and loads fitted models as versioned JSON. A loaded model predicts exactly as it did. */
public final class ModelFile {
  private ModelFile() {}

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
    write(
        file,
        model,
        Optional.of(
            new ModelFileWriter.Search(
                search.status, search.metric, search.score, search.folds, search.candidates)));
  }

  private static void write(Path file, Model model, Optional<ModelFileWriter.Search> search)
      throws IOException {
    OutputFiles.write(file, writer -> ModelFileWriter.write(model, search, writer));
  }

  /**
   * Reads a model. It has no summary: the file's account of the fit is for people to read.
   *
   * @throws InputException if the file is damaged, is no model, or needs a newer smal
   */
  public static Model read(Path file) {
    return InputException.from(() -> model(Json.read(file)));
  }

  private static Model model(Json root) {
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
    return InputException.from(() -> PathFile.read(Json.read(file)));
  }

  /**
   * Returns the JSON that a path's file has under the key {@code model}: all that its models share.
   */
  public static String sharedBy(ModelPath path) {
    return PathFile.shared(path);
  }
}
