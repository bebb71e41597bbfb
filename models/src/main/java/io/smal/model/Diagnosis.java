package io.smal.model;

import io.smal.Solution;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.column.Magnitudes;
import io.smal.internal.model.constraint.Restriction;
import io.smal.model.Note.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Decides which notes a result gets. */
final class Diagnosis {
  private Diagnosis() {}

  /** Returns what the solver found in a model's columns, which so many outputs read in turn. */
  static List<Note> ofColumns(Solution solution, List<String> names, int outputs) {
    return found(solution, names, outputs, Kind.DEPENDENT_COLUMNS, Kind.NEARLY_DEPENDENT_COLUMNS);
  }

  /** Returns what the solver found in a problem's variables. */
  static List<Note> ofVariables(Solution solution, List<String> names) {
    return found(solution, names, 1, Kind.DEPENDENT_VARIABLES, Kind.NEARLY_DEPENDENT_VARIABLES);
  }

  private static List<Note> found(
      Solution solution, List<String> names, int outputs, Kind dependent, Kind nearlyDependent) {
    boolean stalled = solution.status() == Status.STALLED;
    int[] bounded = solution.lowerBound().isPresent() ? solution.dependentVariables() : new int[0];
    int[] suspects = stalled ? solution.illConditionedVariables() : new int[0];
    return Stream.concat(
            naming(dependent, columns(bounded, names.size(), outputs), names),
            naming(nearlyDependent, columns(suspects, names.size(), outputs), names))
        .toList();
  }

  private static int[] columns(int[] variables, int width, int outputs) {
    return Arrays.stream(variables)
        .filter(j -> j < width * outputs)
        .map(j -> j % width)
        .distinct()
        .toArray();
  }

  /** Returns the notes of many fits to the same rows, each kind once. */
  static List<Note> ofModels(Stream<LinearModel> models) {
    return Note.merged(models.flatMap(model -> model.summary().notes().stream()));
  }

  /** Adds what the data show of a stall for which the solver blames no column. */
  static List<Note> completed(List<Note> notes, Status status, DataSet data) {
    if (status != Status.STALLED
        || notes.stream().anyMatch(note -> note.kind() == Kind.NEARLY_DEPENDENT_COLUMNS)) {
      return notes;
    }
    List<String> names = data.featureNames();
    return Note.merged(
        Stream.of(
                notes.stream(),
                naming(Kind.HUGE_CELLS, Magnitudes.withHugeCells(data), names),
                naming(Kind.LARGE_MEAN, Magnitudes.withLargeMean(data), names))
            .flatMap(each -> each));
  }

  /** As {@link #completed(List, Status, DataSet)}, with a look at a regression's response. */
  static List<Note> completed(List<Note> notes, Status status, Training training) {
    List<Note> all = completed(notes, status, training.data());
    all = withConflict(all, status, training.formulation(), List.of());
    return status == Status.STALLED ? withResponse(all, training) : all;
  }

  /** Names a conflict, where linear constraints or a turnover make it hard to see. */
  static List<Note> withConflict(
      List<Note> notes, Status status, Formulation formulation, List<Restriction> own) {
    boolean intricate =
        formulation.hasLinearConstraints()
            || own.stream().anyMatch(limit -> limit.name().equals(Options.TURNOVER));
    if (status != Status.INFEASIBLE || !intricate) {
      return notes;
    }
    List<String> names = formulation.conflict(own);
    return names.isEmpty()
        ? notes
        : Note.merged(Stream.concat(notes.stream(), Stream.of(Note.about(Kind.CONFLICT, names))));
  }

  /** Adds a note if a few responses dwarf the rest. */
  static List<Note> withResponse(List<Note> notes, Training training) {
    double[] weights = training.data().weights();
    if (training.classes().isPresent()
        || training.data().responses().stream()
            .noneMatch(
                response ->
                    response.isNumeric()
                        && Magnitudes.hasHugeValues(response.numbers(), weights))) {
      return notes;
    }
    List<String> name = training.data().schema().targets();
    return Note.merged(
        Stream.concat(notes.stream(), Stream.of(Note.about(Kind.HUGE_RESPONSES, name))));
  }

  /** Returns what the data show of a stall in kernel learning. */
  static List<Note> ofKernels(List<Kernel> kernels, Status status, DataSet data) {
    if (status != Status.STALLED
        || kernels.stream().allMatch(kernel -> kernel.function().degree() == 0)) {
      return List.of();
    }
    return naming(Kind.LARGE_VALUES, Magnitudes.withLargeValues(data), data.featureNames())
        .toList();
  }

  /** Returns a note if there are columns to name. The intercept, which comes last, is none. */
  private static Stream<Note> naming(Kind kind, int[] columns, List<String> names) {
    List<String> named =
        Arrays.stream(columns).filter(j -> j < names.size()).mapToObj(names::get).toList();
    return named.isEmpty() ? Stream.empty() : Stream.of(Note.about(kind, named));
  }
}
