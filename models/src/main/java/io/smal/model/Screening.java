package io.smal.model;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.internal.model.column.ColumnProfiles;
import io.smal.internal.model.common.Names;
import io.smal.internal.model.common.Vectors;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import io.smal.model.Note.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Looks for columns that would make a correct fit useless: identifiers, codes for missing values,
 * very different units, and dates or prices among returns. These are guesses about what the data
 * mean, so no fit acts on them. Clean data get no note.
 */
public final class Screening {
  /** Of larger data only evenly spaced rows are read, so that a look costs less than a fit. */
  private static final long MOST_CELLS = 1 << 24;

  /** Wider data are words or measurements of one kind, and their profiles would fill memory. */
  private static final int MOST_COLUMNS = 100_000;

  /** Fewer rows can rise steadily, or show no loss, by design or by chance. */
  private static final int FEWEST_ROWS = 10;

  /** Under the lasso, a column this much smaller enters only halfway down the usual range. */
  private static final double UNIT_RATIO = 100;

  /** A counter spans at most this many numbers for each row, as some rows may be gone. */
  private static final double COUNTER_SPAN = 1.25;

  /** Positive values below this may be the returns of deposits. */
  private static final double LEAST_PRICE = 0.5;

  private static final Pattern WORD_BREAK = Pattern.compile("[\\W_]+|(?<=[a-z])(?=[A-Z])");
  private static final Pattern KEY =
      Pattern.compile(
          "id( .*)?|.* id|(row|user|u|gu|uu|case|record|sample|subj(ect)?|patient|person"
              + "|cust(omer)?|client|member|student|employee|account|order|item|product|store)id");
  private static final Pattern COUNTER =
      Pattern.compile("index|idx|key|no|nr|obs|row|rownames?|(row|case|record|serial) (no|n\\w+)");
  private static final Pattern TIME =
      Pattern.compile("t|(.* )?(date|datetime|time|timestamp|day|week|month|year|period)s?( .*)?");

  private final DataSet data;
  private final int[] rows;
  private final int width;
  private final ColumnProfiles profiles;

  private Screening(DataSet data) {
    this.data = data;
    double[] weights = data.weights();
    int stride = (int) (1 + data.features().entries() / MOST_CELLS);
    int[] counted = Vectors.where(weights.length, i -> weights[i] > 0);
    rows = new int[(counted.length + stride - 1) / stride];
    Arrays.setAll(rows, k -> counted[k * stride]);
    width = data.columns() <= MOST_COLUMNS ? data.columns() : 0;
    profiles =
        width > 0
            ? new ColumnProfiles(data.features(), rows)
            : new ColumnProfiles(Matrix.of(new double[] {0}), new int[0]);
  }

  /** Reads the data once. Data of more than 100,000 columns get no note on their features. */
  public static Screening of(DataSet data) {
    return new Screening(data);
  }

  /** Returns the notes on identifiers and codes, in the features and the response of a fit. */
  public List<Note> asFeatures() {
    List<Note> notes = new ArrayList<>();
    int[] identifiers = Vectors.where(width, this::isIdentifier);
    // If every column counts the rows, they are ranks, or the one axis of a curve.
    if (identifiers.length < width) {
      add(notes, Kind.IDENTIFIERS, identifiers);
    }
    addCodes(notes);
    List<String> targets = data.schema().targets();
    for (int k = 0; k < data.responses().size(); k++) {
      notes.addAll(
          ofResponse(data.responses().get(k), k < targets.size() ? targets.get(k) : "response"));
    }
    return notes;
  }

  private List<Note> ofResponse(Response response, String name) {
    if (!response.isNumeric()) {
      return List.of();
    }
    int[] starts = IntStream.rangeClosed(0, response.size()).toArray();
    Matrix column = SparseMatrix.of(1, starts, new int[response.size()], response.numbers());
    double code = new ColumnProfiles(column, rows).code(0);
    return Double.isNaN(code)
        ? List.of()
        : List.of(Note.about(Kind.CODES, List.of(name), Names.of(code)));
  }

  /** Returns the note on very different units among the columns that a measure reads, if any. */
  public List<Note> under(Measure measure) {
    return width == 0 ? List.of() : units(measure.weights(data.schema()));
  }

  /** Returns the note on very different units among the columns that a kernel reads, if any. */
  public List<Note> under(Kernel kernel) {
    double[] read = new double[data.columns()];
    Arrays.stream(kernel.function().features(data.schema())).forEach(j -> read[j] = 1);
    return units(read);
  }

  /** Names the columns that dwarf the smallest, the largest first, and that one last. */
  private List<Note> units(double[] weights) {
    double[] scales = new double[width];
    Arrays.setAll(scales, j -> weights[j] > 0 && !hasCode(j) ? profiles.scale(j) / weights[j] : 0);
    int least = leastPositive(scales);
    int[] dwarfing =
        Vectors.where(width, j -> least >= 0 && scales[j] >= UNIT_RATIO * scales[least]);
    if (dwarfing.length == 0) {
      return List.of();
    }
    List<Integer> large =
        Arrays.stream(dwarfing)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -scales[j]))
            .toList();
    double ratio = scales[large.get(0)] / scales[least];
    String detail =
        String.format(Locale.ROOT, ratio < 1e9 ? "%,.0f" : "%.0e", ratio)
            + (" times that of '" + name(least) + "'");
    return List.of(Note.about(Kind.UNITS, large.stream().map(this::name).toList(), detail));
  }

  private static int leastPositive(double[] values) {
    int least = -1;
    for (int j = 0; j < values.length; j++) {
      if (values[j] > 0 && (least < 0 || values[j] < values[least])) {
        least = j;
      }
    }
    return least;
  }

  /** Returns the notes on dates, prices and codes, for data that should be assets' returns. */
  public List<Note> asReturns() {
    List<Note> notes = new ArrayList<>(asPrices());
    IntPredicate asset = j -> !isDate(j) && !hasCode(j);
    double greatestReturn =
        IntStream.range(0, width)
            .filter(j -> asset.test(j) && profiles.least(j) < 0)
            .mapToDouble(j -> Math.max(-profiles.least(j), profiles.greatest(j)))
            .max()
            .orElse(0);
    int[] prices = Vectors.where(width, j -> asset.test(j) && profiles.least(j) > greatestReturn);
    if (rows.length >= FEWEST_ROWS
        && Arrays.stream(prices).anyMatch(j -> profiles.greatest(j) >= LEAST_PRICE)) {
      add(notes, Kind.PRICES, prices);
    }
    return notes;
  }

  /** Returns the notes on dates and codes, for data that should be assets' prices. */
  public List<Note> asPrices() {
    List<Note> notes = new ArrayList<>();
    add(notes, Kind.DATES, Vectors.where(width, this::isDate));
    addCodes(notes);
    return notes;
  }

  private boolean hasCode(int j) {
    return !Double.isNaN(profiles.code(j));
  }

  private void addCodes(List<Note> notes) {
    int[] coded = Vectors.where(width, this::hasCode);
    if (coded.length > 0) {
      notes.add(Note.about(Kind.CODES, names(coded), Names.of(profiles.code(coded[0]))));
    }
  }

  /** A time that counts the rows is a trend, which a regression may well want. */
  private boolean isIdentifier(int j) {
    if (!profiles.hasThreeValues(j) || profiles.greatest(j) % 1 != 0) {
      return false;
    }
    boolean suspect =
        isNamed(j, KEY)
            || (isNamed(j, COUNTER) && (isMonotone(j) || counts(j) || isDistinct(j)))
            || (rows.length >= FEWEST_ROWS && counts(j) && !isNamed(j, TIME));
    return suspect && isWhole(j);
  }

  private boolean isDate(int j) {
    if (profiles.least(j) < 0 || profiles.greatest(j) < 2) {
      return false;
    }
    boolean years = liesWithin(j, 1800, 2200);
    boolean stamps = liesWithin(j, 1900_01, 2100_12) || liesWithin(j, 1900_01_01, 2100_12_31);
    return isNamed(j, TIME)
        || isIdentifier(j)
        || (stamps && isWhole(j))
        || (rows.length >= FEWEST_ROWS && isMonotone(j) && (years || isWhole(j)));
  }

  private boolean liesWithin(int j, double least, double greatest) {
    return least <= profiles.least(j) && profiles.greatest(j) <= greatest;
  }

  private boolean isWhole(int j) {
    return Arrays.stream(rows).allMatch(i -> cell(i, j) == Math.rint(cell(i, j)));
  }

  private boolean isMonotone(int j) {
    double direction = Math.signum(cell(rows[rows.length - 1], j) - cell(rows[0], j));
    return direction != 0
        && IntStream.range(1, rows.length)
            .allMatch(k -> direction * (cell(rows[k], j) - cell(rows[k - 1], j)) >= 0);
  }

  /** The old index of a sample of rows is neither in order nor consecutive. */
  private boolean isDistinct(int j) {
    return rows.length >= FEWEST_ROWS
        && Arrays.stream(rows).mapToDouble(i -> cell(i, j)).distinct().count() == rows.length;
  }

  /** Returns whether whole numbers are distinct and nearly consecutive, in any order. */
  private boolean counts(int j) {
    double span = profiles.greatest(j) - profiles.least(j);
    if (span > Math.min(COUNTER_SPAN * data.rows(), Integer.MAX_VALUE)) {
      return false;
    }
    BitSet seen = new BitSet();
    for (int i : rows) {
      double place = cell(i, j) - profiles.least(j);
      if (seen.get((int) place)) {
        return false;
      }
      seen.set((int) place);
    }
    return true;
  }

  private double cell(int row, int column) {
    return data.features().get(row, column);
  }

  /** Matches a name as words in lower case, so that customerID is "customer id". */
  private boolean isNamed(int j, Pattern words) {
    return data.schema().isNamed()
        && words
            .matcher(WORD_BREAK.matcher(name(j)).replaceAll(" ").strip().toLowerCase(Locale.ROOT))
            .matches();
  }

  private String name(int j) {
    return data.featureNames().get(j);
  }

  private List<String> names(int[] columns) {
    return Arrays.stream(columns).mapToObj(this::name).toList();
  }

  private void add(List<Note> notes, Kind kind, int[] columns) {
    if (columns.length > 0) {
      notes.add(Note.about(kind, names(columns)));
    }
  }
}
