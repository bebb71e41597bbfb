package io.smal.io;

import io.smal.data.DataSet;
import java.util.List;
import java.util.Map;

/**
 * Rows to predict, with what joins their predictions back to the file.
 *
 * @param data the model's features. One that the model does not use is 0, whatever the file holds.
 * @param numbers each row's place among the file's rows of data, from 1, dropped rows included
 * @param kept the cells of each column that was asked for, as text, with a cell for each row here
 * @param dropped the number of the file's rows that are not here, as they have a missing value
 */
public record NewRows(DataSet data, int[] numbers, Map<String, List<String>> kept, int dropped) {}
