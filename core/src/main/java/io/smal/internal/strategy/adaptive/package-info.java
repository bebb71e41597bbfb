/** The default schedule, and its rounds on working sets. Not part of the API. */
package io.smal.internal.strategy.adaptive;
