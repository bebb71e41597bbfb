package io.smal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smal.internal.io.source.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputTest extends Scratch {
  @Test
  void aFailedWriteLeavesTheOldFileWhole() throws IOException {
    Path output = file("out", "old");
    assertThatThrownBy(
            () ->
                OutputFiles.write(
                    output,
                    writer -> {
                      writer.write("new".repeat(100_000));
                      throw new IOException("disk full");
                    }))
        .hasMessageContainingAll("out", "disk full");
    assertThat(output).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out");
    OutputFiles.write(output, writer -> writer.write("new"));
    assertThat(output).hasContent("new");
  }

  @Test
  void findsAnUnusableOutputBeforeTheWork() {
    Path output = folder.resolve("out");
    assertRefused(() -> OutputFiles.check(List.of(output.resolve("x")), List.of()), "no folder");
    assertRefused(() -> OutputFiles.check(List.of(folder), List.of()), "is a folder");
    assertRefused(
        () -> OutputFiles.check(List.of(output, folder.resolve("./out")), List.of()),
        "two outputs");
    OutputFiles.check(List.of(output), List.of());
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void neverOverwritesAnInputUnderAnyName() throws IOException {
    Path input = file("in", "data");
    Path symbolic = Files.createSymbolicLink(folder.resolve("symbolic"), input);
    for (Path alias : List.of(input, symbolic, Files.createLink(folder.resolve("hard"), input))) {
      assertRefused(() -> OutputFiles.check(List.of(alias), List.of(input)), "also an input");
    }
  }

  @Test
  void textCannotBecomeAFormula() throws IOException {
    StringBuilder out = new StringBuilder();
    new CsvWriter(out).row(List.of("=1+1", "@a", "+b", "-c", " =d", "a;=e", "-1", "say \"hi\""));
    assertThat(out).hasToString("'=1+1,'@a,'+b,'-c,' =d,\"a;=e\",-1,\"say \"\"hi\"\"\"\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
  void nothingDependsOnTheLocale(String tag) throws IOException {
    Locale original = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      StringBuilder out = new StringBuilder();
      new CsvWriter(out).number(1234.5).number(-2000).number(1e-9).endRow();
      assertThat(out).hasToString("1234.5,-2000,1.0E-9\n");
      assertThat(Messages.bytes(3.2e9)).isEqualTo("3.2 GB");
      assertCells(read("a,ID\n1.5,2\n", plain.withTarget("id")), row(1.5));
    } finally {
      Locale.setDefault(original);
    }
  }
}
