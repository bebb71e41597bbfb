/** The solver, the models and their files. The backends are found as services. */
module io.smal.library {
  requires transitive io.smal.io;
}
