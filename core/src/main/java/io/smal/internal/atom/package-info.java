/** The functions h of a term w h(Ax + b), with their smoothings. Not part of the API. */
package io.smal.internal.atom;
