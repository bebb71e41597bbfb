/** Data sets, and the statistical models that are fitted to them. */
module io.smal.models {
  requires transitive io.smal.core;
  requires static org.jspecify;

  exports io.smal.data;
  exports io.smal.model;
}
