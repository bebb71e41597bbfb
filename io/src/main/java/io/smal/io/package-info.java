/**
 * Data files in; model and problem files in and out.
 *
 * <p>Every reader takes the path {@code -} for standard input, unpacks gzip, refuses bad input with
 * an {@link io.smal.io.InputException}, and throws {@link
 * java.util.concurrent.CancellationException} soon after its thread is interrupted.
 */
package io.smal.io;
