/** Data, model and problem files. It reads Parquet's libraries from the class path. */
module io.smal.io {
  requires transitive io.smal.models;
  requires ch.randelshofer.fastdoubleparser;
  requires com.fasterxml.jackson.core;
  requires org.apache.commons.compress;
  requires org.dhatim.fastexcel.reader;
  requires static org.jspecify;

  // Parquet's libraries need these.
  requires java.logging;
  requires jdk.unsupported;

  exports io.smal.io;
}
