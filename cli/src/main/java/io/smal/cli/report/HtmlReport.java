package io.smal.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.smal.cli.findings.Certificates;
import io.smal.cli.findings.Chart;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.Table;
import io.smal.cli.terminal.Console;
import io.smal.cli.text.JsonText;
import io.smal.cli.text.Version;
import io.smal.cli.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Writes findings as one page that needs no other file and no network. D3 draws its plots. */
public final class HtmlReport {
  private static final int MOST_ROWS = 1000;

  /** The version is that of the dependency in the pom. */
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";

  private final Writer out;

  public HtmlReport(Writer out) {
    this.out = out;
  }

  public void write(Findings findings, List<String> notes) throws IOException {
    out.write(
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" \
        content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
        """);
    element("title", findings.title + ": " + findings.subject);
    out.write("<style>\n" + resource("report.css") + "</style>\n</head>\n<body>\n");
    header(findings);
    notes(notes);
    out.write("<main>\n");
    for (Supplier<Chart> chart : findings.charts) {
      figure(chart.get());
    }
    out.write("</main>\n<div class=\"tables\">\n");
    for (Supplier<Table> table : findings.reportTables) {
      table(table.get());
    }
    for (Table table : findings.tables) {
      table(table);
    }
    out.write("</div>\n");
    element("footer", Version.text() + ": " + findings.effort() + ".");
    out.write(
        "<script>\n/* D3\n" + resource(D3 + "LICENSE") + "*/\n" + resource(D3 + "dist/d3.min.js"));
    out.write("</script>\n<script>\n" + resource("report.js") + "</script>\n</body>\n</html>\n");
  }

  private void header(Findings findings) throws IOException {
    String status = Words.of(findings.status);
    out.write(
        "<header>\n<span class=\"status "
            + status
            + "\">"
            + Certificates.label(findings.status, findings.proof).replace('_', ' ')
            + "</span>\n");
    element("h1", findings.title);
    element("p", findings.subject);
    out.write("<dl>\n");
    Map<String, String> facts = new LinkedHashMap<>(findings.facts);
    String lead = facts.remove(findings.lead);
    if (lead != null) {
      fact("<div class=\"lead\">", findings.lead, lead.replace("+/-", "\u00b1"));
    }
    // The badge says all that there is to say of a proven optimum.
    facts.remove("status", status);
    for (Map.Entry<String, String> fact : facts.entrySet()) {
      fact("<div>", fact.getKey(), fact.getValue());
    }
    out.write("</dl>\n</header>\n");
  }

  private void fact(String opening, String label, String text) throws IOException {
    out.write(opening);
    element("dt", label);
    element("dd", text);
    out.write("</div>\n");
  }

  private void notes(List<String> notes) throws IOException {
    if (notes.isEmpty()) {
      return;
    }
    out.write("<section class=\"notes\">\n");
    element("h2", "Notes");
    out.write("<ul>\n");
    for (String note : notes) {
      element("li", note);
    }
    out.write("</ul>\n</section>\n");
  }

  private void figure(Chart chart) throws IOException {
    out.write(chart.wide() ? "<figure class=\"wide\">\n" : "<figure>\n");
    element("h2", chart.title());
    element("figcaption", chart.caption());
    StringWriter data = new StringWriter();
    JsonText.write(chart.json(), data);
    // Only "<" can end a script or open a comment in it, and in JSON it occurs only within text.
    out.write("<script type=\"application/json\">" + data.toString().replace("<", "\\u003c"));
    out.write("</script>\n<noscript>The plots need JavaScript.</noscript>\n</figure>\n");
  }

  private void table(Table table) throws IOException {
    out.write("<section>\n");
    element("h2", table.title());
    out.write("<div class=\"rows\"><table>\n");
    row("th", table.header());
    for (List<String> cells : table.firstRows(MOST_ROWS)) {
      row("td", cells);
    }
    out.write("</table></div>\n");
    if (table.size() > MOST_ROWS) {
      element(
          "p",
          "And " + Words.count(table.size() - MOST_ROWS, "more row") + ", which --json gives.");
    }
    out.write("</section>\n");
  }

  private void row(String tag, List<String> cells) throws IOException {
    out.write("<tr>");
    for (String cell : cells) {
      element(tag, cell);
    }
    out.write("</tr>\n");
  }

  private void element(String tag, String text) throws IOException {
    String escaped =
        Console.printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    out.write("<" + tag + ">" + escaped + "</" + tag + ">");
  }

  private static String resource(String name) throws IOException {
    try (InputStream stream = requireNonNull(HtmlReport.class.getResourceAsStream(name), name)) {
      return new String(stream.readAllBytes(), UTF_8);
    }
  }
}
