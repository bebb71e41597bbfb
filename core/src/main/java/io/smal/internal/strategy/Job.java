package io.smal.internal.strategy;

import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.termination.Incumbent;
import io.smal.internal.strategy.termination.Proof;
import java.util.List;

/** A problem that is being solved, with the state that all attempts at it share. */
record Job(
    Statement statement,
    List<Term> terms,
    Centring centring,
    Proof proof,
    Incumbent incumbent,
    Settings settings,
    WorkLimits limits) {}
