package org.stiefel.cli.output;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.stiefel.applications.Score;

/** A score as a person reads it. */
public final class ScoreSummary {
  /** The confusion table of more classes would not fit the width of a terminal. */
  private static final int SHOWN_CLASSES = 16;

  private static final int PLACES = 4;
  private static final String INDENT = "  ";

  private ScoreSummary() {}

  /** The whole text that {@code predict} prints. */
  public static String of(Score score) {
    return line(score) + "\n" + confusion(score).map(table -> "\n" + table).orElse("");
  }

  /** Such as "accuracy 0.9533 in 5 folds, from 0.9443 to 0.9639". */
  public static String line(Score score) {
    String value = score.measure() + " " + number(score.value());
    int folds = score.folds().size();
    if (folds == 1) {
      return value + " on " + Words.count(score.samples(), "sample");
    }
    DoubleSummaryStatistics range =
        score.folds().stream().mapToDouble(fold -> fold).summaryStatistics();
    return value
        + " in "
        + folds
        + " folds"
        + (Double.isNaN(range.getSum())
            ? ""
            : ", from " + number(range.getMin()) + " to " + number(range.getMax()));
  }

  private static String number(double value) {
    return Double.isFinite(value) ? Words.decimals(value, PLACES) : "undefined";
  }

  /** The confusion table, if there are classes and not too many. */
  static Optional<String> confusion(Score score) {
    List<String> classes = score.classes();
    if (classes.isEmpty() || classes.size() > SHOWN_CLASSES) {
      return Optional.empty();
    }
    Columns table = Columns.ofNumbers(INDENT);
    table.add("", classes.toArray(String[]::new));
    for (String truth : classes) {
      table.add(
          truth,
          classes.stream()
              .map(given -> Long.toString(score.confusion(truth, given)))
              .toArray(String[]::new));
    }
    return Optional.of("True classes in rows, predicted ones in columns\n" + table);
  }
}
