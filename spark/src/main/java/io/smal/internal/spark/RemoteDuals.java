package io.smal.internal.spark;

import io.smal.internal.backend.Engine;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The remote duals of one bound. The certificate asks each the same, so one job answers for all.
 */
final class RemoteDuals {
  private record DualJob(Design design, Map<Integer, DualState> states, DualQuestion question)
      implements Job<DualSums> {
    @Override
    public @Nullable DualSums ask(Worker worker, int term) {
      DualState state = states.get(term);
      return state == null ? null : worker.check.answer(design, state, question);
    }

    @Override
    public DualSums add(DualSums first, DualSums second) {
      return first.add(second);
    }
  }

  private final Blocks blocks;
  private final Design design;
  private final Engine engine;
  private final Map<Integer, RemoteDual> members = new HashMap<>();
  private boolean asked;

  RemoteDuals(Blocks blocks, Design design, Engine engine) {
    this.blocks = blocks;
    this.design = design;
    this.engine = engine;
  }

  /** A bound takes one dual of each term, and all before its first question. */
  boolean admits(int term) {
    return !asked && !members.containsKey(term);
  }

  RemoteDual add(int term, DualState state, int variables) {
    RemoteDual dual = new RemoteDual(this, state, variables);
    members.put(term, dual);
    return dual;
  }

  void ask(DualQuestion question) {
    asked = true;
    Map<Integer, DualState> states = new HashMap<>();
    members.forEach((term, dual) -> states.put(term, dual.state()));
    Answer<DualSums> answer = blocks.run(new DualJob(design, states, question), engine);
    members.forEach((term, dual) -> dual.receive(question, answer.sum(term)));
  }
}
