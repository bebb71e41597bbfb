package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputTest extends CommandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --target z                              | 'z'
          --budget l1=1                           | --target COLUMN or --response FILE
          --target y --budget l1=-1               | cannot be negative
          --target y --budget l1=NaN              | 'NaN' is not a number
          --target y --budget l1=1d               | '1d' is not a number
          --target y --budget l1=                 | '' is not a number
          --target y --budget l1                  | needs one value
          --target y --budget l1=1,5              | needs one value
          --target y --budget l0=1                | unknown measure 'l0'
          --target y --budget l1=1 l1=2           | given twice
          --target y --budget group=1             | group needs --groups
          --target y --edges ~/plane.csv          | --edges needs a graph-tv
          --target y --mix 0.5                    | --mix needs an elastic-net
          --target y --exempt a                   | no budget or penalty
          --target y --budget l1=1 --exempt c     | no feature is named 'c'
          --target y --budget l1=1 --factor a     | expected COLUMN=W
          --target y --budget l1=1 --factor a=-1  | at least 0
          --target y --loss cubic                 | unknown loss 'cubic'
          --target y --loss huber                 | 'huber' needs a number
          --target y --loss quantile              | 'quantile' needs a number
          --target y --loss logistic              | --positive LABEL
          --target y --tol 0                      | tolerance
          --target y --threads 1.5                | not a whole number
          --target y --max-steps inf              | not a whole number
          --target y --max-seconds -1             | --max-seconds
          --target y --inner fast                 | auto, ag, newton
          --target y --backend tpu                | 'tpu'
          --target y --rho 1                      | --schedule geometric or constant
          --target y --schedule constant --zeta 2 | --zeta needs
          --target y --header --no-header         | not both
          --target y --encoding ???               | --encoding '???'
          --target y --delimiter ;;               | one character
          --target y --format xls                 | csv, npy, libsvm, mtx
          --target y --budgit l1=1                | unknown option '--budgit' (similar: --budget
          --target y extra                        | unexpected argument 'extra'
          --target                                | --target
          """)
  void badOptionsGetOneLine(String options, String message) {
    run("fit ~/plane.csv " + options).isRefused(message);
  }

  @Test
  void badDataGetOneLine() throws IOException {
    run("fit ~/absent.csv --target y").isRefused("absent.csv");
    run("fit ~/classes.csv --target kind").isRefused("'no'", "--loss logistic");
    write("holes.csv", "x,y\n1,2\nNaN,3\n");
    run("fit ~/holes.csv --target y").isRefused("line 3", "--drop-missing");
    write("single.csv", "x,y\n1,a\n2,a\n");
    run("fit ~/single.csv --target y --loss hinge").isRefused("two classes");
  }

  @Test
  void aKernelWithoutItsParameterIsToldSo() {
    run("mkl ~/classes.csv --target kind --kernel rbf").isRefused("'rbf' needs a number");
    run("mkl ~/classes.csv --target kind --kernel poly").isRefused("'poly' needs a number");
  }

  @Test
  void theResponseCannotAlsoBeAFeature() throws IOException {
    write("copy.csv", "y\n12\n14\n6\n8\n");
    run("fit ~/plane.csv --response ~/copy.csv").isRefused("'y' is a copy", "--ignore");
    run("fit ~/plane.csv --response ~/plane.csv --target Y").isRefused("'y' is a copy");
    Outcome ignored = solved("fit ~/plane.csv --response ~/copy.csv --ignore y");
    assertNear(ignored.number("coefficients", "a"), 3);
    write("other.csv", "y\n1\n2\n3\n5\n");
    solved("fit ~/plane.csv --response ~/other.csv --penalty l1=0.1");
  }

  @Test
  void separableClassesGetANoteUnlessSomethingHoldsTheCoefficients() throws IOException {
    String fit = "fit ~/classes.csv --target kind --loss logistic";
    assertThat(run(fit).error()).contains("separable");
    assertThat(run(fit + " --budget l1=1").error()).doesNotContain("separable");
    assertThat(run(fit + " --upper 1").error()).doesNotContain("separable");
    write("classes.csv", "x,kind\n-3,no\n1,no\n-1,yes\n3,yes\n");
    assertThat(run(fit).exits(0).error()).doesNotContain("separable");
  }

  @Test
  void outputsAreCheckedBeforeAnyWork() throws IOException {
    String before = read("plane.csv");
    run("fit ~/absent.csv --target y --out ~/nowhere/model.json").isRefused("cannot write");
    run("fit ~/plane.csv --target y --out ~/plane.csv").isRefused("also an input");
    run("fit ~/plane.csv --target y --report ~/./plane.csv").isRefused("also an input");
    run("fit ~/classes.csv --response ~/plane.csv --out ~/plane.csv").isRefused("also an input");
    run("cv ~/classes.csv --groups ~/plane.csv --report ~/plane.csv").isRefused("also an input");
    run("path ~/classes.csv --edges ~/plane.csv --out ~/plane.csv").isRefused("also an input");
    run("predict ~/plane.csv ~/classes.csv --out ~/plane.csv").isRefused("also an input");
    run("fit ~/plane.csv --target y --out ~/one --report ~/one").isRefused("two outputs");
    assertThat(read("plane.csv")).isEqualTo(before);
  }

  /** Each file has a slope of 1.5 that only its options bring out. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x;y/0;0/1,000;1,500             | --target y --decimal ,              | x
          x:y/0:0/2:3                     | --target y --delimiter :            | x
          x y/0 0/2  3                    | --target y --delimiter space        | x
          9,9/x,y/0,0/2,3                 | --target y --skip 1                 | x
          7,8/0,0/2,3                     | --target 8 --header                 | 7
          0,0/2,3                         | --target x1 --no-header             | x0
          x,y/0,0/1,NA/2,3                | --target y --drop-missing           | x
          id,x,@z,y/a,0,5,0/b,2,1,3       | --target y --ignore id @z           | x
          0 1:0/3 1:2                     | --format libsvm --index-base 0      | x1
          """)
  void readingOptionsReachTheReader(String rows, String options, String feature)
      throws IOException {
    write("data", rows.replace('/', '\n') + "\n");
    assertNear(solved("fit ~/data " + options).number("coefficients", feature), 1.5);
  }

  @Test
  void encodingAndResponseFileReachTheReader() throws IOException {
    Files.writeString(folder.resolve("greek.csv"), "\u03b2\n0\n2\n", Charset.forName("ISO-8859-7"));
    write("y.csv", "y\n0\n3\n");
    Outcome fit = solved("fit ~/greek.csv --response ~/y.csv --encoding ISO-8859-7");
    assertNear(fit.number("coefficients", "\u03b2"), 1.5);
  }

  @Test
  void aRepeatedOptionLosesNoOther() {
    Outcome fit =
        run("fit ~/plane.csv --ignore b --target a --target y --json --quiet --quiet --backend scalar --tol 0.1 --tol 1e-9")
            .exits(0);
    assertThat(fit.size("coefficients")).isEqualTo(1);
    assertNear(fit.number("coefficients", "a"), 3);
    assertThat(fit.at("backend")).isEqualTo("scalar");
  }

  @Test
  void aListBeforeTheDataDoesNotSwallowIt() {
    assertThat(solved("fit --ignore b --budget l1=9 ~/plane.csv --target y").size("coefficients"))
        .isEqualTo(1);
  }

  @Test
  void notesGoToStandardErrorUnlessQuiet() throws IOException {
    write("holes.csv", "x,y\n0,0\n1,NA\n2,3\n");
    String fit = "fit ~/holes.csv --target y --drop-missing --json";
    assertThat(run(fit).exits(0).error()).startsWith("note: ");
    assertThat(run(fit + " --quiet").exits(0).error()).isEmpty();
  }

  @Test
  void namesCannotMoveTheCursor() throws IOException {
    write("bell.csv", "\"a\nb\",y\n0,0\n2,3\n");
    assertThat(run("fit ~/bell.csv --target y").exits(0).lines()).contains("a\\x0ab 1.5");
  }
}
