package org.example;

/** Must not compile: each of these classes is public, in a package that is not for programs. */
final class Trespasser {
  io.smal.internal.backend.Backend backend;
  io.smal.internal.problem.Statement statement;
  io.smal.internal.model.common.Require require;
  io.smal.internal.io.source.Source source;
}
