/**
 * Spark ML estimators for linear models with budgets, structured penalties, nonsmooth losses and a
 * Neyman-Pearson constraint. The rows stay on the executors.
 *
 * <p>Start from {@link io.smal.spark.SmalRegressor}, {@link io.smal.spark.SmalClassifier} or {@link
 * io.smal.spark.SmalNeymanPearson}.
 */
package io.smal.spark;
