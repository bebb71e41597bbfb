/**
 * Tables of text, and the small ones that name groups, edges, holdings and constraints. Not part of
 * the API.
 */
package io.smal.internal.io.csv;
