/** The choice of method: schedules, working sets, polish and termination. Not part of the API. */
package io.smal.internal.strategy;
