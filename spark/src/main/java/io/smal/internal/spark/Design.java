package io.smal.internal.spark;

import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;

/**
 * What makes terms of the cached rows, as the problem states them.
 *
 * @param columns the scales, and then shifts of zero
 * @param intercept the variable that is added to every row, or -1
 */
record Design(Labelling labelling, Broadcast<double[][]> columns, int intercept)
    implements Serializable {}
