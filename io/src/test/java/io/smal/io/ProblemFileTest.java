package io.smal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.internal.io.input.Inputs;
import io.smal.internal.io.json.Json;
import io.smal.internal.io.problem.ProblemData;
import io.smal.internal.io.problem.ProblemOperators;
import io.smal.internal.io.problem.ProblemTerms;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemFileTest extends Scratch {
  static final Path FROZEN = Path.of("src/test/resources/problem-version-1.json");

  /** The frozen file's terms at (1, -2, 3, 0.5), from their definitions. */
  private static final double[] TERMS = {
    6.5,
    1.625,
    1.25,
    7.125,
    9,
    2.625,
    4.625,
    Math.log(2),
    5,
    3,
    1,
    6.5,
    2,
    1.75,
    3,
    3,
    8,
    10.5,
    15.5,
    10,
    -3,
    3.5,
    -3,
    4,
    13,
    -1
  };

  private ProblemFile problem(String body) {
    String text = "{'format': 'smal-problem', 'version': 1, 'variables': 2, " + body + "}";
    return ProblemFile.read(file("p.json", text.replace('\'', '"')));
  }

  private static Solution solve(ProblemFile file) {
    Solution solution = Solver.defaults().withTolerance(1e-8).solve(file.problem());
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    return solution;
  }

  /** Each variable would take 1 under its own term, and is held to a half by its own constraint. */
  @Test
  void tensOfThousandsOfTermsAndConstraintsAreReadAndSolved() {
    int count = 30_000;
    StringJoiner terms = new StringJoiner(",");
    StringJoiner constraints = new StringJoiner(",");
    for (int j = 0; j < count; j++) {
      String variable = "{'operator': 'selection', 'indices': [" + j + "]";
      terms.add("{'function': 'half_squared_norm', 'of': " + variable + ", 'minus': 1}}");
      constraints.add("{'name': 'c" + j + "', 'rows': " + variable + "}, 'at_most': 0.5}");
    }
    String text =
        "{'format': 'smal-problem', 'version': 1, 'variables': %d, 'minimize': [%s], 'subject_to': [%s]}"
            .formatted(count, terms, constraints);
    Solution solution = solve(ProblemFile.read(file("p.json", text.replace('\'', '"'))));
    assertThat(solution.objective()).isCloseTo(count / 8.0, within(1e-4));
    assertThat(solution.multiplier("c12345")).isCloseTo(0.5, within(1e-6));
  }

  /** The optima are from ECOS, HiGHS, SciPy's bounded least squares on the dual, and HiGHS. */
  @ParameterizedTest
  @CsvSource({
    "basis-pursuit-denoising, 4.343676397166",
    "dantzig-selector, 4.331796058045",
    "total-variation-denoising, 2.965210658971",
    "minimax-fit, 0.005399640625"
  })
  void theExamplesReachIndependentOptima(String name, double optimum) {
    Solution solution = solve(ProblemFile.read(Path.of("../examples/problems", name + ".json")));
    assertThat(solution.objective()).isCloseTo(optimum, within(1e-7 * optimum));
  }

  @Test
  void everyTermOfTheFrozenFileKeepsItsMeaning() {
    ProblemData data =
        Inputs.read(
            FROZEN, plain.settings, source -> new ProblemData(source, FROZEN, DataReader::matrix));
    ProblemTerms terms = new ProblemTerms(data, new ProblemOperators(data, 4), 4);
    double[] values =
        Json.read(FROZEN).get("minimize").items().stream()
            .mapToDouble(term -> terms.sum(term).value(1, -2, 3, 0.5))
            .toArray();
    assertThat(values).containsExactly(TERMS, within(1e-12));
  }

  @Test
  void theFrozenFileKeepsItsOptimum() {
    ProblemFile file = ProblemFile.read(FROZEN);
    assertThat(file.variableNames()).containsExactly("a", "b", "c", "d");
    assertThat(file.constraintNames()).containsExactly("point", "ceiling", "floor", "size");
    assertThat(solve(file).objective()).isCloseTo(Arrays.stream(TERMS).sum(), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          'subject_to': {'name': 'c', 'rows': {'operator': 'sum'}, 'at_most': 5}  @ 2   @ 3
          'subject_to': {'name': 'c', 'rows': {'operator': 'sum'}, 'at_least': 9} @ 4   @ 5
          'within': {'domain': 'ball', 'radius': 1}                               @ 0.6 @ 0.8
          'within': {'domain': 'simplex'}                                         @ 0   @ 1
          'within': {'domain': 'box', 'lower': [3.5, null], 'upper': [null, 1]}   @ 3.5 @ 1
          """)
  void projectsOntoEachKindOfSet(String set, double first, double second) {
    String distance =
        "'minimize': {'function': 'half_squared_norm', 'of': {'operator': 'identity', 'minus': [3, 4]}}, ";
    assertThat(solve(problem(distance + set)).point())
        .containsExactly(row(first, second), within(1e-3));
  }

  @Test
  void readsEachFileBesideItOnce() {
    Path matrix =
        file("a.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 2\n2 2 4\n");
    Path vector = file("b.npy", npy("(2,)", 2, 8));
    String term =
        "{'function': 'half_squared_norm', 'of': {'operator': 'matrix', 'matrix': 'a.mtx', 'minus': 'b.npy'}}";
    ProblemFile file =
        problem("'minimize': [" + term + ", " + term.replace("a.mtx", "./a.mtx") + "]");
    assertThat(file.inputs()).containsExactly(folder.resolve("p.json"), matrix, vector);
    assertThat(solve(file).point()).containsExactly(row(1, 2), within(1e-6));
    file("a.mtx", "1,2\n3,x\n");
    assertRefused(() -> problem("'minimize': " + term), "$.minimize.of.matrix: ", "a.mtx, line 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          {'function': 'l3'}                                   @ .function: expected one of l1,
          {'function': 'l1', 'wieght': 2}                      @ .wieght: unknown key
          {'function': 'l2', 'mean': true}                     @ .mean: unknown key
          {'function': 'l1', 'function': 'l2'}                 @ .function: this key occurs twice
          {'function': 'l1', 'weight': -1}                     @ .weight:
          {'function': 'l1', 'row_weights': [1]}               @ .row_weights: expected 2 numbers
          {'function': 'quantile'}                             @ : the key "tau" is missing
          {'function': 'quantile', 'tau': 2}                   @ : the quantile
          {'function': 'group_norms', 'sizes': [1]}            @ .sizes: the sizes add up to 1
          {'function': 'l1', 'of': {'operator': 'selection', 'indices': [0, 2]}}     @ .of.indices[1]: expected
          {'function': 'l1', 'of': {'operator': 'matrix', 'matrix': [[1]]}}          @ .of.matrix: the matrix has 1 column
          {'function': 'l1', 'of': {'operator': 'matrix', 'matrix': [[1, 2], [3]]}}  @ .of.matrix[1]: expected 2 numbers
          {'function': 'l1', 'of': {'operator': 'matrix', 'matrix': 'none.csv'}}     @ .of.matrix: there is no file
          {'function': 'l1', 'of': {'operator': 'matrix', 'matrix': 'x/../../a'}}    @ .of.matrix: expected a file in
          {'function': 'l1', 'of': {'operator': 'matrix', 'matrix': '/a.csv'}}       @ .of.matrix: expected a file in
          """)
  void namesThePathOfABadTerm(String term, String message) {
    assertRefused(
        () -> problem("'minimize': [" + term + "]"), "p.json, at $.minimize[0]" + message);
  }

  @Test
  void refusesABadDocument() {
    String limit = "{'name': 'c', 'terms': {'function': 'l1'}, 'at_most': 1}";
    String start = "'minimize': [], 'subject_to': ";
    assertRefused(() -> problem(start + "[" + limit + ", " + limit + "]"), "$.subject_to[1].name");
    assertRefused(
        () -> problem(start + limit.replace("most", "least")), "$.subject_to.at_least", "convex");
    assertRefused(() -> problem("'maximize': []"), "$.maximize: unknown key");
    assertRefused(
        () -> problem("'minimize': [], 'within': {'domain': 'box', 'lower': 1, 'upper': 0}"),
        "$.within");
    Path newer =
        file("newer.json", "{\"format\": \"smal-problem\", \"version\": 2, \"cones\": []}");
    assertRefused(() -> ProblemFile.read(newer), "newer.json", "version 2 needs a newer smal");
    assertRefused(() -> ProblemFile.read(file("other.json", "[]")), "smal-problem");
  }

  @Test
  void refusesAQuadraticThatIsNotConvex() {
    String text =
        "{'format': 'smal-problem', 'version': 1, 'variables': 3, 'minimize':"
            + " {'function': 'quadratic', 'matrix': [[1, Q, Q], [Q, 1, Q], [Q, Q, 1]]}}";
    Function<String, ProblemFile> read =
        q -> ProblemFile.read(file("q.json", text.replace("Q", q).replace('\'', '"')));
    // The least eigenvalue is 1 + 2 Q.
    assertThat(read.apply("-0.5").problem().variables()).isEqualTo(3);
    assertRefused(() -> read.apply("-0.501"), "$.minimize.matrix", "not convex");
  }
}
