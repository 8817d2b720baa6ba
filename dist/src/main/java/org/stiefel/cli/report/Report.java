package org.stiefel.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.stiefel.cli.output.Fact;
import org.stiefel.cli.output.Loadings;
import org.stiefel.cli.output.Outcome;
import org.stiefel.cli.output.Words;
import org.stiefel.formats.io.AtomicFile;
import org.stiefel.matrix.Matrix;

/** One page that needs no script, no network and no other file. */
public final class Report {
  private static final int SHOWN_ROWS = 16;
  private static final int SHOWN_SCORES = 4;

  private Report() {}

  /** Writes the page whole or not at all. */
  public static void write(Outcome outcome, Path file) {
    Markup content = content(outcome);
    AtomicFile.write(
        file, draft -> Files.write(draft, (head() + content).getBytes(StandardCharsets.UTF_8)));
  }

  private static String head() throws IOException {
    try (InputStream in = Report.class.getResourceAsStream("head.html")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static Markup content(Outcome outcome) {
    Markup page = new Markup();
    page.add("<title>Stiefel: %1$s</title>\n<h1>%1$s</h1>\n<dl>\n", outcome.title());
    for (Fact fact : Fact.about(outcome)) {
      page.add("<dt>%s<dd>%s\n", fact.label(), fact.text());
    }
    page.add("</dl>\n<main>\n");
    if (outcome instanceof Outcome.Fitted fitted) {
      int views = fitted.model().views().size();
      for (int view = 0; view < views; view++) {
        page.add("%s", Scores.draw(fitted, view));
      }
      page.add("%s", Predictions.draw(fitted));
      for (int view = 0; view < views; view++) {
        page.add("%s", table(Loadings.leading(fitted, view, SHOWN_ROWS, SHOWN_SCORES)));
      }
    }
    return page.add("%s</main>\n", Convergence.draw(outcome.result().history()));
  }

  private static Markup table(Loadings loadings) {
    Matrix values = loadings.values();
    double largest =
        Arrays.stream(values.toRowMajor()).map(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
    Markup table = new Markup();
    table.add("<section><h2>%s</h2><table>\n<tr><td>", loadings.heading());
    loadings.scores().forEach(score -> table.add("<th scope='col'>%s", score));
    for (int i = 0; i < values.rows(); i++) {
      table.add("\n<tr><th scope='row'>%s", loadings.names().get(i));
      for (int j = 0; j < values.columns(); j++) {
        double value = values.get(i, j);
        table.add(
            "<td class='%s' style='--bar:%.0f%%'>%s",
            value < 0 ? "negative" : "positive",
            100 * Math.abs(value) / largest,
            Words.decimals(value, 4));
      }
    }
    return table.add("\n</table></section>\n");
  }
}
