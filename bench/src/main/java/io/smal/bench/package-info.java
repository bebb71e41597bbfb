/** The commands behind {@code bench/run}. Nothing here is an API. */
@NullMarked
package io.smal.bench;

import org.jspecify.annotations.NullMarked;
