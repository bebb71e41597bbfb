package io.smal.model;

/**
 * A budget or a penalty at the fitted coefficients, which are the standardised ones if the
 * estimator standardises.
 *
 * @param name the measure's name
 * @param role whether it is a budget or a penalty
 * @param setting the budget, or the penalty's factor
 * @param value the measure of the coefficients
 * @param multiplier how much one more unit of the measure is worth; of a penalty, its factor
 * @param binds whether this is a budget that is used up and holds the fit back
 */
public record MeasureValue(
    String name, Role role, double setting, double value, double multiplier, boolean binds) {}
