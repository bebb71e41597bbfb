package io.smal.internal.spark;

import java.io.Serializable;
import java.util.List;

/**
 * One job: a question for every term, and the state that it assumes.
 *
 * @param intercept the variable that is added to every row, or -1
 */
record Request(
    Labelling labelling,
    int intercept,
    List<TermState> states,
    Position position,
    Question question)
    implements Serializable {}
