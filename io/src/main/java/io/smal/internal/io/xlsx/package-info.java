/** A sheet of a workbook, as text. Not part of the API. */
package io.smal.internal.io.xlsx;
