package io.smal.spark;

import org.apache.spark.sql.SparkSession;

/** Spark sessions that listen on loopback alone and serve no pages. */
public final class Sessions {
  private Sessions() {}

  static SparkSession.Builder builder(String master) {
    return SparkSession.builder()
        .master(master)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.sql.warehouse.dir", "target/warehouse");
  }

  /** Returns the session that most tests share, in which a task may be tried three times. */
  public static SparkSession local() {
    return builder("local[2,3]").config("spark.plugins", Mishaps.class.getName()).getOrCreate();
  }

  /** A JVM has room for one Spark context. */
  static void stop() {
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
  }
}
