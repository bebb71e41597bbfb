package io.smal.io;

/** The formats of data files. */
public enum Format {
  /** A table of text, whatever its delimiter. */
  CSV,
  /** A NumPy array of one or two dimensions. */
  NPY,
  /** Lines of a label and {@code index:value} pairs. */
  LIBSVM,
  /** A Matrix Market file, of coordinates or an array. */
  MTX,
  /** A sheet of an Excel workbook. */
  XLSX,
  /** A Parquet file, or a folder of its parts. */
  PARQUET,
  /** NumPy's archive of arrays, or SciPy's of a sparse matrix. */
  NPZ
}
