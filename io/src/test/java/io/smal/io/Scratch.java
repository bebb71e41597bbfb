package io.smal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smal.data.DataSet;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** A test that writes small files, and reads them back. */
public abstract class Scratch {
  @TempDir Path folder;
  final List<String> notes = new ArrayList<>();
  final ReadOptions plain = ReadOptions.defaults().withNotes(notes::add);
  final ReadOptions targetY = plain.withTarget("y");

  public Path file(String name, byte[] content) {
    try {
      return Files.write(folder.resolve(name), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Path file(String name, String content) {
    return file(name, content.getBytes(UTF_8));
  }

  DataSet read(String content, ReadOptions options) {
    return DataFiles.read(file("data", content), options);
  }

  DataSet read(byte[] content, ReadOptions options) {
    return DataFiles.read(file("data", content), options);
  }

  static void assertRefused(ThrowingCallable reading, String... fragments) {
    assertThatThrownBy(reading)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(fragments);
  }

  static double[][] cells(DataSet data) {
    double[][] cells = new double[data.rows()][data.columns()];
    for (int i = 0; i < cells.length; i++) {
      for (int j = 0; j < cells[i].length; j++) {
        cells[i][j] = data.features().get(i, j);
      }
    }
    return cells;
  }

  static void assertCells(DataSet data, double[]... expected) {
    assertThat(cells(data)).isDeepEqualTo(expected);
  }

  static double[] row(double... values) {
    return values;
  }

  static byte[] gzip(byte[] content) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  static byte[] npy(int version, String type, boolean fortran, String shape, byte[] data) {
    String order = fortran ? "True" : "False";
    byte[] header =
        ("{'descr': " + type + ", 'fortran_order': " + order + ", 'shape': " + shape + ", }\n")
            .getBytes(UTF_8);
    ByteBuffer start = ByteBuffer.allocate(12).order(ByteOrder.LITTLE_ENDIAN);
    start.put("\u0093NUMPY".getBytes(ISO_8859_1)).putShort((short) version).putInt(header.length);
    return join(join(Arrays.copyOf(start.array(), version == 1 ? 10 : 12), header), data);
  }

  static byte[] npy(String shape, double... values) {
    ByteBuffer data = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    data.asDoubleBuffer().put(values);
    return npy(1, "'<f8'", false, shape, data.array());
  }
}
