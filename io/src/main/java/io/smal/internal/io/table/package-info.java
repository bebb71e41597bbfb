/**
 * Building a table from the rows of any format: its columns, indicators and gaps. Not part of the
 * API.
 */
package io.smal.internal.io.table;
