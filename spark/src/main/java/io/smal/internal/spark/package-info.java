/**
 * Data terms whose rows stay on Spark's executors.
 *
 * <p>Each partition is cached once, as a {@code Block}, and works through an ordinary local
 * evaluator. The driver's {@code DriverState} only notes what the solver does to the terms, and
 * runs a job when a sum is wanted. Every job describes the whole state that it assumes. So a block
 * that is up to date does the least work, any other catches up by itself, and no lineage grows.
 */
package io.smal.internal.spark;
