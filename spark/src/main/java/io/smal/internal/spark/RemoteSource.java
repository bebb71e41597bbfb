package io.smal.internal.spark;

import io.smal.internal.term.Engine;
import io.smal.internal.term.Maps;
import io.smal.internal.term.Rows;
import io.smal.internal.term.Source;
import io.smal.matrix.Matrix;
import java.util.Optional;

/** The weighted sum of the loss over one term's rows on the executors. */
record RemoteSource(Conversation conversation, int term) implements Source {
  @Override
  public int variables() {
    return conversation.variables;
  }

  @Override
  public Optional<Matrix> matrix() {
    return Optional.empty();
  }

  @Override
  public Rows open(Engine engine) {
    return new RemoteRows(conversation, term, Maps.range(variables()), engine);
  }
}
