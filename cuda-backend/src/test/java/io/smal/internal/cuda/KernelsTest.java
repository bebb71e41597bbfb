package io.smal.internal.cuda;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.smal.internal.atom.Smoothing;
import io.smal.internal.kernels.KernelSource;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real NVRTC on the shipped sources, and the Java side against what it makes of them. */
@ExtendWith(Rig.class)
final class KernelsTest {
  @ParameterizedTest
  @ValueSource(ints = {70, 80, 90, 120})
  void compilesToMachineCode(int architecture) {
    String image = new String(KernelCompiler.image(architecture), ISO_8859_1);
    // Blackwell came with CUDA 12.8, and a GPU's owner may have an older toolkit.
    if (!(Rig.REAL && architecture == 120)) {
      assertThat(image).startsWith("\177ELF");
    }
    assertThat(image).contains(StandIn.kernelNames());
  }

  @Test
  void anUnknownCardGetsPtxForTheFirstOfAGeneration() {
    assertThat(KernelCompiler.target(86)).isEqualTo("sm_86");
    assertThat(KernelCompiler.target(88)).isEqualTo("compute_80");
  }

  @Test
  void everyLauncherMatchesThePtxForAFutureCard() {
    String ptx = new String(KernelCompiler.image(990), ISO_8859_1);
    assertThat(ptx).contains(".target sm_").endsWith("\0");
    Map<String, List<String>> entries = new HashMap<>();
    for (Matcher entry = Pattern.compile("\\.entry (\\w+)\\(([^)]*)\\)").matcher(ptx);
        entry.find(); ) {
      entries.put(
          entry.group(1), Stream.of(entry.group(2).split(",")).map(KernelsTest::ptxType).toList());
    }
    Map<String, List<String>> launchers = new HashMap<>();
    for (Method method : Kernels.class.getDeclaredMethods()) {
      assertThat(method.getParameterTypes()[0]).isEqualTo(Kernels.Grid.class);
      launchers.put(
          method.getName(),
          Stream.of(method.getParameterTypes()).skip(1).map(KernelsTest::ptxType).toList());
    }
    assertThat(launchers).isNotEmpty().isEqualTo(entries);
  }

  @ParameterizedTest
  @ValueSource(strings = {"denseProduct", "denseTransposed", "denseMoments"})
  void aPassLoadsFloatsSixteenBytesAtATime(String kernel) {
    String ptx = new String(KernelCompiler.image(990), ISO_8859_1);
    int start = ptx.indexOf(".entry " + kernel + "(");
    assertThat(ptx.substring(start, ptx.indexOf(".entry ", start + 1)))
        .containsPattern("ld\\.global(\\.nc)?\\.v4\\.[fb]32")
        .doesNotContainPattern("ld\\.global(\\.nc)?\\.f32");
  }

  private static String ptxType(String parameter) {
    Matcher struct = Pattern.compile("\\.align 8 \\.b8 \\w+(\\[\\d+])").matcher(parameter);
    return struct.find() ? struct.group(1) : parameter.strip().split("\\s+", -1)[1];
  }

  private static String ptxType(Class<?> type) {
    return type.isRecord() ? "[" + bytes(type) + "]" : type == double.class ? ".f64" : ".u64";
  }

  private static int bytes(Class<?> type) {
    return type.isRecord()
        ? Stream.of(type.getRecordComponents()).mapToInt(field -> bytes(field.getType())).sum()
        : 8;
  }

  /** PTX shows only the size of a struct, so its fields are read from the source. */
  @Test
  void everyRecordHasTheFieldsOfItsStruct() {
    List<Class<?>> records =
        Stream.of(Kernels.class.getDeclaredClasses())
            .filter(type -> type.isRecord() && type != Kernels.Grid.class)
            .toList();
    assertThat(records).isNotEmpty();
    for (Class<?> type : records) {
      List<String> declared =
          members("struct", type, ";").stream()
              .map(field -> field.replaceAll(".*\\*", "pointer"))
              .toList();
      assertThat(Stream.of(type.getRecordComponents()).map(KernelsTest::declaration))
          .containsExactlyElementsOf(declared);
    }
  }

  private static String declaration(RecordComponent field) {
    Class<?> type = field.getType();
    boolean named = type.isRecord() || type == double.class;
    return (type == Address.class ? "pointer" : named ? type.getSimpleName() : "Index")
        + " "
        + field.getName();
  }

  @ParameterizedTest
  @ValueSource(classes = {Kernels.Kind.class, Smoothing.class})
  void enumsAreInTheSameOrder(Class<?> type) {
    assertThat(Stream.of(type.getEnumConstants()).map(Object::toString))
        .containsExactlyElementsOf(members("enum", type, ","));
  }

  private static List<String> members(String keyword, Class<?> type, String separator) {
    Matcher body =
        Pattern.compile(keyword + " " + type.getSimpleName() + " \\{([^}]*)}")
            .matcher(KernelSource.text());
    assertThat(body.find()).as("%s %s", keyword, type.getSimpleName()).isTrue();
    return Stream.of(body.group(1).strip().split(separator)).map(String::strip).toList();
  }

  /** Only the last row is written or read, so the stand-in needs no memory for the others. */
  @Test
  void reachesEntriesPastTwoToThe31() {
    int rows = (1 << 29) + 2;
    float[] last = {1, 2, 3, 4};
    long bytes = 4L * rows * last.length;
    Context context = new Context(0);
    try (Device device = Device.open(context, Rig.TINY);
        Memory memory = device.memory()) {
      assumeTrue(context.freeBytes() > bytes + (1 << 28), "needs 9 GB");
      Address entries = memory.bytes(bytes);
      device.transfers.upload(entries.plusBytes(bytes - 16), writer -> writer.put(last, 0, 4));
      Address panel = memory.doubles(3);
      device.kernels.densePanel(
          device.across(3),
          new Kernels.Dense(entries, true, rows, 4, 4),
          1,
          memory.upload(new int[] {rows - 1}),
          memory.upload(new double[] {10}),
          2,
          memory.upload(new int[] {1, 3}),
          memory.zeros(2),
          panel);
      double[] read = new double[3];
      device.transfers.download(panel, read, 3);
      assertThat(read).containsExactly(20, 40, 10);
    }
  }
}
