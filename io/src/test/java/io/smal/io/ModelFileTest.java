package io.smal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smal.data.DataSet;
import io.smal.data.Schema;
import io.smal.matrix.Matrix;
import io.smal.model.Classes;
import io.smal.model.Kernel;
import io.smal.model.KernelModel;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.Model;
import io.smal.model.ModelPath;
import io.smal.model.MultipleKernel;
import io.smal.model.NeymanPearson;
import io.smal.model.Predictions;
import io.smal.model.Regression;
import io.smal.model.RegularizationPath;
import io.smal.model.Sweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of version 1 among the resources stand for users' files: never edit them. */
class ModelFileTest extends Scratch {
  private static Path frozen(String kind) {
    return Path.of("src/test/resources", kind + "-model-version-1.json");
  }

  private Predictions predict(String kind, String data) {
    Model model = ModelFile.read(frozen(kind));
    return model.predict(DataFiles.readFor(model.schema(), file("data", data), plain));
  }

  private Model saved(Model model) throws IOException {
    ModelFile.write(folder.resolve("saved.json"), model);
    return ModelFile.read(folder.resolve("saved.json"));
  }

  private static final DataSet PETS =
      DataSet.of(
          new double[][] {{0}, {1}, {2}, {0}, {3}, {1}},
          new String[] {"cat", "d\"og", "eel", "cat", "eel", "eel"});

  @Test
  void severalOutputsAndTheirPathComeBackBitForBit() throws IOException {
    RegularizationPath path =
        Regression.of(Loss.multinomial()).path(PETS, Sweep.penalty(Measure.l1()).values(0.2, 0.05));
    LinearModel last = path.at(0.05);
    assertThat(saved(last).predict(PETS).classProbabilities())
        .isDeepEqualTo(last.predict(PETS).classProbabilities());
    ModelFile.write(folder.resolve("path.json"), path.models());
    ModelPath loaded = ModelFile.readPath(folder.resolve("path.json"));
    assertThat(loaded.at(0.1).predict(PETS).classProbabilities())
        .isDeepEqualTo(path.at(0.1).predict(PETS).classProbabilities());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'b':{}}|'c':{}}|$.points[0].coefficients",
        ",'b':2}|}|$.points[0].intercept",
        "['a','b']|['a','b','a']|two outputs are named",
        "'multinomial'|'cox'|needs a single output",
        "'value':1,|'value':1,'status':'infeasible',|no point",
        "'version':2|'version':9|newer smal",
        "'model'|'other'|no path of models"
      })
  void aDamagedPathIsRefusedWithItsPlace(String good, String bad, String message)
      throws IOException {
    String text =
        "{'measure':'l1','role':'budget','model':{'format':'smal-model','version':2,'kind':'linear',"
            + "'schema':{'width':1},'loss':'multinomial','outputs':['a','b']},"
            + "'points':[{'value':1,'intercept':{'a':1,'b':2},'coefficients':{'a':{'x0':3},'b':{}}}]}";
    Path path = folder.resolve("path.json");
    Files.writeString(path, text.replace('\'', '"'));
    assertThat(ModelFile.readPath(path).at(1).output("a").coefficient(0)).isEqualTo(3);
    Files.writeString(path, text.replace(good, bad).replace('\'', '"'));
    assertThatThrownBy(() -> ModelFile.readPath(path))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aRegressionOfVersion1() {
    assertThat(predict("linear", "b,site,id,a\n1,north,7,10\n1,south,8,10\n").scores())
        .containsExactly(19.5, 23.5);
    assertThat(ModelFile.read(frozen("linear")).loss()).contains(Loss.huber(1.5));
  }

  @Test
  void aClassifierOfVersion1() {
    Predictions predictions = predict("classifier", "3 1:1\n4 1:2\n5 1:1 1000000:1\n");
    assertThat(predictions.scores()).containsExactly(0, 1, 2);
    assertThat(predictions.labels()).containsExactly("3", "3", "not 3");
    assertThat(predictions.probabilities()).startsWith(0.5);
  }

  @Test
  void kernelModelsOfVersion1() {
    Predictions predictions = predict("kernel", "b,a\n0,1\n");
    double score = -1 + 2 * (0.5 + 0.25 * (4 - 1) + 0.125 * (1 - Math.exp(-1)));
    assertThat(predictions.scores()).containsExactly(row(score), within(1e-15));
    assertThat(predictions.labels()).containsExactly("mine");
    KernelModel sparse = (KernelModel) ModelFile.read(frozen("sparse-kernel"));
    assertThat(
            sparse.predict(DataSet.of(Matrix.of(row(1, 5, 2))), Matrix.of(row(8, 100, 2))).scores())
        .containsExactly(10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"classifier", "kernel", "sparse-kernel"})
  void version1IsStillWhatIsWritten(String kind) throws IOException {
    saved(ModelFile.read(frozen(kind)));
    assertThat(folder.resolve("saved.json")).hasSameTextualContentAs(frozen(kind));
  }

  @Test
  void kernelsKeepTheirColumnsAndTheirScaling() throws IOException {
    double[][] x = {{1, 900, 0}, {2, 100, 1}, {4, 500, 1}, {3, 300, 5}};
    DataSet data = DataSet.of(x, row(0, 1, 0, 1)).withFeatureNames(List.of("a", "b,@", "c"));
    MultipleKernel own = MultipleKernel.of(Kernel.rbf(1e-3).on("b,@"), Kernel.linear()).norm(2);
    for (MultipleKernel learner :
        List.of(own, own.standardize(), MultipleKernel.of(Kernel.polynomial(2)).standardize())) {
      KernelModel model = learner.fit(data);
      assertThat(saved(model).predict(data).scores()).isEqualTo(model.predict(data).scores());
      assertThat(folder.resolve("saved.json")).content().contains("\"version\" : 2");
    }
  }

  @Test
  void everyFittedModelPredictsExactlyAsBefore() throws IOException {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("u,v,y\n");
    StringBuilder libsvm = new StringBuilder();
    for (int i = 0; i < 40; i++) {
      double u = i % 2 + random.nextGaussian();
      csv.append(u + "," + random.nextGaussian() + "," + i % 2 + "\n");
      libsvm.append(i % 2 + " " + (1 + i % 3) + ":" + u + "\n");
    }
    for (DataSet data : List.of(read(csv.toString(), targetY), read(libsvm.toString(), plain))) {
      for (Model model :
          List.of(
              Regression.of(Loss.quantile(0.1)).standardize().budget(Measure.l1(), 0.3).fit(data),
              Regression.of(Loss.logistic()).penalty(Measure.ridge(), 0.1).fit(data),
              NeymanPearson.protecting("1", 0.3)
                  .delta(0.3)
                  .budget(Measure.l1(), 2)
                  .fit(data)
                  .model(),
              MultipleKernel.of(Kernel.rbf(0.1), Kernel.polynomial(3)).norm(2).fit(data))) {
        Model loaded = saved(model);
        assertThat(loaded.predict(data).scores()).isEqualTo(model.predict(data).scores());
        assertThat(loaded.schema()).isEqualTo(model.schema());
        assertThat(loaded.classes()).isEqualTo(model.classes());
        assertThat(loaded.loss()).isEqualTo(model.loss());
        assertThat(loaded.hasSummary()).isFalse();
        assertThat(folder.resolve("saved.json")).content().contains("\"status\" : \"optimal\"");
      }
    }
  }

  @Test
  void textStaysTextAndNumbersKeepEveryDigit() throws IOException {
    List<String> names = List.of("<b>a&b</b>", "\"\\\n\t\u0000", "größe \ud83d\ude00", "");
    double[] coefficients = {Double.MIN_VALUE, -Double.MAX_VALUE, 0.1 + 0.2, 1e22 / 3};
    Classes classes = Classes.of("null", "=1+\"1\"");
    LinearModel loaded =
        (LinearModel) saved(LinearModel.of(names, coefficients, Math.PI).withClasses(classes));
    assertThat(loaded.schema().featureNames()).isEqualTo(names);
    assertThat(loaded.coefficients()).isEqualTo(coefficients);
    assertThat(loaded.intercept()).isEqualTo(Math.PI);
    assertThat(loaded.classes()).contains(classes);
  }

  @Test
  void anInfeasibleFitIsStillValidJson() throws IOException {
    DataSet data = read("a,y\n1,2\n2,3\n", targetY);
    saved(Regression.of(Loss.squared()).sum(2).budget(Measure.l1(), 1).fit(data));
    assertThat(folder.resolve("saved.json"))
        .content()
        .contains("\"infeasible\"", "\"lower_bound\" : null");
  }

  @Test
  void aFailedWriteLeavesNothingBehind() throws IOException {
    Path taken = Files.createDirectories(folder.resolve("taken/inside")).getParent();
    assertThatIOException()
        .isThrownBy(() -> ModelFile.write(taken, LinearModel.of(Schema.unnamed(1), row(1), 0)));
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(taken);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          linear        | "version" : 1   | "version" : 3, "new" : 0 | $.version: version 3 needs a newer smal
          linear        | smal-model      | smal-problem    | $.format: expected "format": "smal-model"
          linear        | "linear"        | "forest"        | $.kind: expected one of linear, kernel
          linear        | "intercept"     | "intrecept"     | $.intrecept: unknown key
          linear        | 0.5,            | "0.5",          | $.intercept: expected a number
          linear        | "a" : 2.0       | "a" : null      | $.coefficients.a: expected a number
          linear        | "a" : 2.0       | "z" : 2.0       | $.coefficients: there is no feature named 'z'
          linear        | "width" : 4     | "width" : 5     | $.schema.features: there are 4 names
          linear        | "a", "b"        | "a", "a"        | $.schema.features: two features are named 'a'
          linear        | "north",        | "west",         | $.schema.indicators: the indicator 'site=west'
          linear        | huber:1.5       | huber:-1        | $.loss:
          linear        | huber:1.5       | hinge           | "classes" is missing
          classifier    | "x1" :          | "x0" :          | no feature named 'x0'
          classifier    | "not 3"         | "3.0"           | $.classes: both classes are named '3'
          kernel        | "none"          | "both"          | $.classes.rest: expected one of
          kernel        | 0.25,           | -0.25,          | $.theta: a kernel's weight
          kernel        | 0.5, 0.25       | 0.5             | $.theta: there are 2 weights for 3 kernels
          kernel        | poly:2          | wavelet         | $.kernels[1]: unknown kernel
          kernel        | "row" : 3       | "row" : 5       | $.support_vectors[1].row: expected a whole number from 0 to 4
          kernel        | 0.0, 1.0        | 0.0             | $.support_vectors[1].values: there are 1 values for 2
          sparse-kernel | 0, 2 ]          | 2, 0 ]          | $.support_vectors[0].columns: the columns must increase
          sparse-kernel | 0, 2 ]          | 0, 3 ]          | $.support_vectors[0].columns[1]: expected a whole number
          """)
  void damageIsRefusedWithItsPlace(String kind, String sound, String damaged, String message)
      throws IOException {
    String text = Files.readString(frozen(kind));
    assertThat(text).containsOnlyOnce(sound);
    assertRefused(
        () -> ModelFile.read(file("hurt.json", text.replace(sound, damaged))),
        "hurt.json",
        message);
  }

  @Test
  void aFileCutAnywhereIsRefused() throws IOException {
    String text = Files.readString(frozen("kernel")).strip();
    for (int length = 0; length < text.length(); length++) {
      Path cut = file("cut.json", text.substring(0, length));
      assertRefused(() -> ModelFile.read(cut), "cut.json");
    }
  }

  @Test
  void otherFilesAreRefusedByName() {
    assertRefused(() -> ModelFile.read(folder.resolve("absent.json")), "absent.json");
    assertRefused(() -> ModelFile.read(file("data.csv", "a,b\n1,2\n")), "data.csv");
    assertRefused(() -> ModelFile.read(file("list.json", "[1]")), "list.json", "smal-model");
  }

  /**
   * Whatever a changed character makes of a file, it is a model or it is refused in one message.
   */
  @ParameterizedTest
  @ValueSource(strings = {"linear", "classifier", "kernel", "sparse-kernel"})
  void noSlipOfAKeyEscapesAsAnotherError(String kind) throws IOException {
    String text = Files.readString(frozen(kind)).replaceAll("\\s", "");
    Random random = new Random(2);
    String slips = "09-e.,:\"[]{}x";
    int refused = 0;
    for (int trial = 0; trial < 500; trial++) {
      char[] changed = text.toCharArray();
      changed[random.nextInt(changed.length)] = slips.charAt(random.nextInt(slips.length()));
      try {
        ModelFile.read(file("slip.json", new String(changed)));
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("slip.json");
        refused++;
      }
    }
    assertThat(refused).isBetween(250, 499);
  }
}
