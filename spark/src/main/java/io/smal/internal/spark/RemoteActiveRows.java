package io.smal.internal.spark;

import io.smal.internal.atom.Interval;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.ActiveRows;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.spark.AdmittedRows.Row;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The active rows of a term on the executors. One job brings them to the driver. */
final class RemoteActiveRows implements ActiveRows {
  private final DriverState driver;
  private final int term;
  private final Interval atom;
  private final Engine engine;
  private final List<Row> active = new ArrayList<>();
  private final double[] ofSides;
  private List<Row> means = List.of();
  private double[] point = {};
  private double kink;

  RemoteActiveRows(DriverState driver, int term, Interval atom, Engine engine) {
    this.driver = driver;
    this.term = term;
    this.atom = atom;
    this.engine = engine;
    ofSides = new double[] {atom.lower(), atom.upper()};
  }

  @Override
  public long admit(double[] x, int count) {
    double reach = 0;
    if (point.length == 0) {
      // The smoothing curves where z / eta is in the interval. A band twice as wide has enough
      // rows.
      point = Arrays.copyOf(x, driver.variables);
      kink = driver.eta(term) * (atom.lower() + atom.upper()) / 2;
      reach = driver.eta(term) * (atom.upper() - atom.lower());
    }
    AdmittedRows admitted =
        driver.admit(term, Arrays.copyOf(x, driver.variables), placement(), reach, count, engine);
    active.addAll(admitted.rows);
    means = new ArrayList<>();
    for (int side = 0; side < ofSides.length; side++) {
      Row sum = admitted.sums[side];
      if (sum.weight > 0) {
        Row mean = new Row(driver.variables);
        mean.add(1 / sum.weight, sum);
        mean.side = side;
        mean.dual = ofSides[side];
        means.add(mean);
      }
    }
    return admitted.crossed;
  }

  private Placement placement() {
    Map<Integer, Map<Integer, Double>> duals = new HashMap<>();
    for (Row row : active) {
      duals.computeIfAbsent(row.partition, partition -> new HashMap<>()).put(row.index, row.dual);
    }
    return new Placement(point, kink, ofSides.clone(), duals);
  }

  private Stream<Row> rows() {
    return Stream.concat(active.stream(), means.stream());
  }

  @Override
  public LocalTerm term() {
    int width = driver.variables;
    double[][] entries =
        rows().map(row -> Arrays.copyOf(row.entries, width)).toArray(double[][]::new);
    double[] offsets = rows().mapToDouble(row -> row.entries[width]).toArray();
    AffineMap map =
        AffineMap.of(Matrix.of(entries)).withRows(AffineMap.ones(offsets.length), offsets);
    return new LocalTerm(atom, map, rows().mapToDouble(row -> row.weight).toArray());
  }

  @Override
  public double[] duals() {
    return rows().mapToDouble(row -> row.dual).toArray();
  }

  @Override
  public void resume(double[] u) {
    List<Row> rows = rows().toList();
    for (int k = 0; k < u.length; k++) {
      rows.get(k).dual = u[k];
    }
    means.forEach(mean -> ofSides[mean.side] = mean.dual);
    driver.place(term, placement());
  }
}
