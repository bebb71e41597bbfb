/** A problem at work: its terms, multipliers and internal scales. Not part of the API. */
package io.smal.internal.lagrangian;
