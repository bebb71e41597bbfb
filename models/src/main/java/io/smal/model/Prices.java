package io.smal.model;

import io.smal.data.DataSet;
import io.smal.internal.model.common.Names;
import io.smal.internal.model.common.Require;
import io.smal.matrix.Matrix;
import java.util.Arrays;

/** Turns a history of prices into scenarios of returns. */
final class Prices {
  private Prices() {}

  static DataSet returns(DataSet prices) {
    Require.that(prices.rows() > 1, "returns need at least two rows of prices");
    double[][] returns = new double[prices.rows() - 1][prices.columns()];
    for (int i = 0; i < returns.length; i++) {
      for (int j = 0; j < prices.columns(); j++) {
        double before = price(prices, i, j);
        returns[i][j] = (price(prices, i + 1, j) - before) / before;
      }
    }
    DataSet scenarios = DataSet.of(Matrix.of(returns)).withSchema(prices.schema());
    return prices.hasWeights()
        ? scenarios.withWeights(Arrays.copyOfRange(prices.weights(), 1, prices.rows()))
        : scenarios;
  }

  private static double price(DataSet prices, int row, int column) {
    double price = prices.features().get(row, column);
    if (price <= 0) {
      throw new IllegalArgumentException(
          ("a price must be positive, but data row " + (row + 1) + " has " + Names.of(price))
              + (" in column '" + prices.featureNames().get(column) + "'"));
    }
    return price;
  }
}
