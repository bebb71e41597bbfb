package io.smal.io;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.model.LinearModel;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A quick seeded run, which {@code -Dfuzz.seed} and {@code -Dfuzz.runs} vary. */
class FuzzTest extends Scratch {
  private int seeds;

  private void seed(int reader, int options, byte[] content) {
    file("corpus/" + seeds++, join(new byte[] {(byte) reader, (byte) options}, content));
  }

  private void seed(int reader, int options, String content) {
    seed(reader, options, content.getBytes(UTF_8));
  }

  @Test
  void onlyAnInputErrorComesOut() throws Exception {
    Files.createDirectory(folder.resolve("corpus"));
    for (int reader = 0; reader < 4; reader++) {
      seed(reader, 11, "Title\n,a,c,y\n0,1.5,\"u\",M\n1,NA,v,2e3\n");
      seed(reader, 0, "\ufeff# a;y\r\n1.234,5;2\r\n".getBytes(UTF_16LE));
      seed(reader, 0, gzip("1\t2\n3\t4\n".getBytes(UTF_8)));
      seed(reader, 7, npy("(2, 2)", 1, 2, Double.NaN, 4));
      seed(reader, 0, npy(2, "'>i2'", true, "(2, 2)", new byte[8]));
      seed(reader, 0, npy(3, "'|S2'", false, "(2,)", "abcd".getBytes(UTF_8)));
      seed(reader, 1, "1 qid:1 2:0.5 1:3 # note\n-1 3:nan\n");
      seed(reader, 7, "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 3 nan\n");
      seed(reader, 0, "%%MatrixMarket matrix array real skew-symmetric\n2 2\n1\n");
    }
    for (String name : List.of("table-none.parquet", "types.parquet", "arrays.npz", "csc.npz")) {
      seed(0, 1, Files.readAllBytes(OtherFormatsTest.WRITERS.resolve(name)));
    }
    seed(4, 0, "feature,group\na,1\nc,2\n");
    seed(5, 0, "from,to\na,c=u\n");
    seed(6, 0, Files.readString(ProblemFileTest.FROZEN).replaceAll("\\s", ""));
    seed(6, 0, Files.readString(Path.of("../examples/problems/minimax-fit.json")));
    Path saved = folder.resolve("model.json");
    ModelFile.write(saved, LinearModel.of(FuzzTarget.MODEL, Map.of("a", 2.5, "c=v", -1.0), 3));
    seed(7, 0, Files.readString(saved));
    try (var frozen =
        Files.newDirectoryStream(ProblemFileTest.FROZEN.getParent(), "*model*.json")) {
      for (Path model : frozen) {
        seed(7, 0, Files.readString(model));
      }
    }
    int runs = Integer.getInteger("fuzz.runs", 20_000);
    List<String> arguments =
        List.of(
            "--target_class=" + FuzzTarget.class.getName(),
            "--instrumentation_includes=io.smal.io.**"
                + File.pathSeparator
                + "io.smal.internal.io.**",
            "-seed=" + Integer.getInteger("fuzz.seed", 1),
            "-runs=" + runs,
            "-max_len=4096",
            "-timeout=20",
            "corpus");
    assertThat(
            ChildJvm.run(
                folder, 256, 600 + runs / 100, "com.code_intelligence.jazzer.Jazzer", arguments))
        .contains("Done " + runs + " runs");
  }
}
