package io.smal.cli.findings;

import io.smal.Status;
import io.smal.cli.text.Flags;
import io.smal.cli.text.JsonText;
import io.smal.cli.text.Words;
import io.smal.io.ModelFile;
import io.smal.io.OutputFiles;
import io.smal.model.Note;
import io.smal.model.Proof;
import io.smal.model.Work;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** What a command found, gathered once for the summary, the JSON object and the report. */
public final class Findings {
  /** What {@code --out} does. */
  public interface Saver {
    void saveTo(Path file) throws IOException;
  }

  public final String title;
  public final String subject;
  public final Status status;
  public final Optional<Proof> proof;
  public final List<Note> notes;
  public final Work work;
  public final Map<String, Object> json = new LinkedHashMap<>();
  public final Map<String, String> facts = new LinkedHashMap<>();
  public final List<Table> tables = new ArrayList<>();
  public final List<Supplier<Chart>> charts = new ArrayList<>();
  public final List<Supplier<Table>> reportTables = new ArrayList<>();

  /** The label of the fact that a report leads with, if any. */
  public String lead = "";

  /** How the model was chosen, if a search chose it. */
  Optional<ModelFile.Search> search = Optional.empty();

  public Saver saver = file -> OutputFiles.write(file, writer -> JsonText.write(json, writer));

  Findings(
      String title,
      String subject,
      Status status,
      Optional<Proof> proof,
      List<Note> notes,
      Work work) {
    this.title = title;
    this.subject = subject;
    this.status = status;
    this.proof = proof;
    this.notes = notes;
    this.work = work;
    facts.put("status", Certificates.explain(status, proof));
    json.put("status", Words.of(status));
    json.put("proof", proof);
    json.put("epochs", work.epochs());
    json.put("steps", work.steps());
    json.put("passes", work.passes());
    json.put("solve_seconds", work.seconds());
    json.put("backend", work.backend());
    json.put("backend_notes", work.backendNotes().stream().map(Flags::advise).toList());
    for (Note note : notes) {
      if (note.kind() == Note.Kind.CONFLICT) {
        facts.put("conflict", String.join(", ", note.columns()));
        json.put("conflict", note.columns());
      }
    }
  }

  /** Returns whether the point means anything. If not, only the JSON object holds it. */
  public boolean hasPoint() {
    return Certificates.hasPoint(status);
  }

  public void put(String key, Object value) {
    json.put(key, value);
  }

  public void fact(String label, String text) {
    facts.put(label, text);
  }

  public void pointFact(String label, String text) {
    if (hasPoint()) {
      fact(label, text);
    }
  }

  public void add(Table table) {
    if (hasPoint() && table.size() > 0) {
      tables.add(table);
    }
  }

  /** Adds a table that is made only for a report. */
  void addToReport(Supplier<Table> table) {
    if (hasPoint()) {
      reportTables.add(table);
    }
  }

  /** Adds a plot, which is made only if a report is asked for. */
  public void plot(Supplier<Chart> chart) {
    if (hasPoint()) {
      charts.add(chart);
    }
  }

  /** Returns a line on the work done. */
  public String effort() {
    return (Words.count(work.epochs(), "epoch") + ", " + Words.count(work.steps(), "step"))
        + (", " + Words.number(work.seconds(), 3) + " s on the " + work.backend() + " backend");
  }
}
