package io.smal.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.data.DataSet;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyReaderTest extends Scratch {
  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  @ParameterizedTest
  @CsvSource({
    "f8, c004000000000000, -2.5, false",
    "f4, c0200000, -2.5, true",
    "f2, c100, -2.5, true",
    "f2, 0001, 5.9604644775390625e-8, true",
    "i1, fe, -2, true",
    "u1, fe, 254, true",
    "b1, 01, 1, true",
    "i2, fffe, -2, true",
    "u2, fffe, 65534, true",
    "i4, 01000001, 16777217, false",
    "u4, fffffffe, 4294967294, false",
    "i8, fffffffffffffffe, -2, false",
    "u8, 8000000000000401, 9223372036854777856, false"
  })
  void readsEveryTypeOrderAndVersion(String type, String bigEndian, double value, boolean single) {
    byte[] big = hex(bigEndian);
    byte[] little = new byte[big.length];
    for (int k = 0; k < big.length; k++) {
      little[k] = big[big.length - 1 - k];
    }
    for (int form = 0; form < 12; form++) {
      boolean fortran = form % 4 >= 2;
      byte[] data = new byte[6 * big.length];
      System.arraycopy(
          form % 2 == 0 ? big : little, 0, data, (fortran ? 2 : 1) * big.length, big.length);
      String descriptor = (form % 2 == 0 ? "'>" : "'<") + type + "'";
      DataSet read = read(npy(1 + form / 4, descriptor, fortran, "(2, 3)", data), plain);
      assertCells(read, row(0, value, 0), row(0, 0, 0));
      assertThat(((DenseMatrix) read.features()).isSinglePrecision()).isEqualTo(single);
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 40001, false", "1001, 77, false", "1001, 2200, true", "2100000, 2, true"})
  void readsArraysLongerThanItsBuffer(int rows, int columns, boolean fortran) {
    double[] values = IntStream.range(0, rows * columns).asDoubleStream().toArray();
    ByteBuffer data = ByteBuffer.allocate(8 * values.length);
    data.asDoubleBuffer().put(values);
    Matrix matrix =
        read(npy(1, "'>f8'", fortran, "(" + rows + ", " + columns + ")", data.array()), plain)
            .features();
    assertThat(
            IntStream.range(0, values.length)
                .filter(
                    k ->
                        k
                            != (fortran
                                ? matrix.get(k % rows, k / rows)
                                : matrix.get(k / columns, k % columns)))
                .findFirst())
        .isEmpty();
  }

  @Test
  void keepsSinglePrecisionWhenItTakesAColumnOut() {
    byte[] data = hex("3f800000" + "40000000" + "7fc00000" + "40800000");
    byte[] array = npy(1, "'>f4'", false, "(2, 2)", data);
    assertRefused(
        () -> read(array, plain), "row 2, column 'x0'", "ReadOptions.withDropMissing(true)");
    DataSet read = read(gzip(array), plain.withTarget("x0").withDropMissing(true));
    assertCells(read, row(2));
    assertThat(read.featureNames()).containsExactly("x1");
    assertThat(((DenseMatrix) read.features()).isSinglePrecision()).isTrue();
  }

  @Test
  void readsAResponseOfAnyVectorShapeOrOfText() {
    byte[] features = npy("(2, 1)", 1, 2);
    for (String shape : List.of("(2,)", "(2, 1)", "(1, 2)")) {
      Path response = file("y.npy", npy(shape, 5, 6));
      assertThat(read(features, plain.withResponse(response)).response().numbers())
          .containsExactly(5, 6);
    }
    Path text =
        file(
            "y.npy",
            npy(1, "'<U3'", false, "(2,)", "yesno\0".getBytes(Charset.forName("UTF-32LE"))));
    assertThat(read(features, plain.withResponse(text)).response().classes())
        .containsExactly("no", "yes");
    assertRefused(() -> DataFiles.read(text, plain), "array of text");
  }

  @Test
  void refusesWhatIsNotAMatrixOfNumbers() {
    byte[] data = new byte[16];
    assertRefused(() -> read(npy(1, "'|O'", false, "(2,)", data), plain), "Python objects");
    assertRefused(() -> read(npy(1, "[('a', '<f8')]", false, "(2,)", data), plain), "structured");
    assertRefused(() -> read(npy(1, "'<c16'", false, "(1,)", data), plain), "'<c16'");
    assertRefused(() -> read(npy(4, "'<f8'", false, "(2,)", data), plain), "version 4");
    assertRefused(() -> read(npy("(1, 1, 2)", 1, 2), plain), "one or two dimensions");
    assertRefused(() -> read(npy("(0, 2)"), plain), "no data");
    assertRefused(() -> read(npy("(-1, 2)"), plain), "damaged");
    assertRefused(() -> read(npy("(1,)", 1, 2), plain), "more after the array");
    assertRefused(() -> read(npy("(1,)", Double.NEGATIVE_INFINITY), plain), "row 1", "infinite");
  }

  @Test
  void refusesEveryTruncation() {
    byte[] whole = npy("(2, 2)", 1, 2, 3, 4);
    for (int length = 6; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertRefused(() -> read(cut, plain), "truncated");
    }
  }
}
