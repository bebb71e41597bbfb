package io.smal.io;

import io.smal.data.DataSet;
import java.util.List;
import java.util.Map;

/**
 * Rows that were read, with what joins them back to the file.
 *
 * @param data the rows. In those to predict, a feature that the model does not use is 0.
 * @param numbers each row's place among the file's rows of data, from 1, dropped rows included
 * @param kept the cells of each column that was asked for, as text, with a cell for each row here
 * @param dropped the number of the file's rows that are not here, as they have a missing value
 */
public record NewRows(DataSet data, int[] numbers, Map<String, List<String>> kept, int dropped) {}
