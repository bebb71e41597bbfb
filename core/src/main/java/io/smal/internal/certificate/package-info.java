/** Bounds and verdicts, as a pure function of a problem and a point. Not part of the API. */
package io.smal.internal.certificate;
