/**
 * Statistical models, each a thin statement of a problem for the one solver. Start from {@link
 * io.smal.model.Regression}, {@link io.smal.model.NeymanPearson}, {@link
 * io.smal.model.CvarPortfolio}, {@link io.smal.model.MultipleKernel} or {@link
 * io.smal.model.CrossValidation}.
 *
 * <p>Every type here is immutable. Bad arguments and data are refused with an {@link
 * IllegalArgumentException} whose message is meant for the user.
 */
package io.smal.model;
