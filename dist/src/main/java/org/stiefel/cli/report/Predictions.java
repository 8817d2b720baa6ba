package org.stiefel.cli.report;

import java.util.List;
import org.stiefel.applications.Score;
import org.stiefel.cli.output.Outcome;
import org.stiefel.cli.output.ScoreSummary;
import org.stiefel.data.Model;
import org.stiefel.data.Table;

/** How well a fitted model predicts: its score, and for classes the confusion table. */
final class Predictions {
  /** A table of more classes could not be read. */
  private static final int SHOWN_CLASSES = 40;

  private Predictions() {}

  /** Without a cross-validation, reads the tables once more and scores the model on those. */
  static Markup draw(Outcome.Fitted outcome) {
    Model model = outcome.model();
    boolean validated = outcome.fit().validation().isPresent();
    if (!validated && model.classes().isEmpty() && model.regression().isEmpty()) {
      return new Markup();
    }
    Score score = outcome.fit().validation().orElseGet(() -> onOwnSamples(model, outcome.tables()));
    return new Markup()
        .add(
            "<section><h2>%s</h2>%s<p>%s<br><span class='remark'>%s</span></section>\n",
            validated ? "Cross-validation" : "Predictions for the training data",
            confusion(score),
            ScoreSummary.line(score),
            validated
                ? "Each sample was scored by a model that had not seen it."
                : "The model has seen these samples, so it will do worse on new ones; --cv 5 says"
                    + " how much.");
  }

  private static Score onOwnSamples(Model model, List<Table> tables) {
    return tables.size() == 1
        ? Score.of(model, tables.get(0))
        : Score.of(model, tables.get(0), tables.get(1));
  }

  private static Markup confusion(Score score) {
    List<String> classes = score.classes();
    Markup table = new Markup();
    if (classes.isEmpty() || classes.size() > SHOWN_CLASSES) {
      return table;
    }
    table.add("<table class='confusion'>\n<tr><th>true \\ predicted");
    classes.forEach(given -> table.add("<th scope='col'>%s", given));
    for (String truth : classes) {
      table.add("\n<tr><th scope='row'>%s", truth);
      for (String given : classes) {
        long count = score.confusion(truth, given);
        table.add(
            "<td class='%s'>%d",
            count == 0 ? "none" : truth.equals(given) ? "positive" : "negative", count);
      }
    }
    return table.add("\n</table>");
  }
}
