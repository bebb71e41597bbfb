package io.smal.internal.spark;

import io.smal.internal.problem.Duals;
import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;

/**
 * Where a term's gradient was taken. Any executor can work out its rows' duals from this.
 *
 * @param number one that no other iterate of these blocks has
 * @param point in the solver's variables
 */
record Iterate(long number, TermState state, Vector point) implements Duals.Dual, Serializable {}
