package org.stiefel.cli.output;

import java.util.Locale;
import java.util.stream.IntStream;
import org.stiefel.matrix.Matrix;

/** An outcome as a person reads it on a terminal. */
public final class TextSummary {
  private static final int SHOWN_ROWS = 12;
  private static final int SHOWN_COLUMNS = 8;

  private TextSummary() {}

  /** The whole text, which ends with a line break. */
  public static String of(Outcome outcome) {
    Columns facts = Columns.ofText("  ");
    Fact.about(outcome).forEach(fact -> facts.add(fact.label(), fact.text()));
    return String.join(
        "\n", Words.printable(outcome.title()) + "\n", facts.toString(), point(outcome));
  }

  private static String point(Outcome outcome) {
    Matrix p = outcome.result().point();
    String heading = "P is " + p.rows() + "×" + p.columns();
    if (outcome.file() != null) {
      return heading + ", written to " + outcome.file() + "\n";
    }
    if (p.rows() > SHOWN_ROWS || p.columns() > SHOWN_COLUMNS) {
      return heading + "; -o FILE saves it\n";
    }
    Columns entries = Columns.ofNumbers("");
    for (int i = 0; i < p.rows(); i++) {
      entries.add("", row(p, i, "%.6f"));
    }
    return heading + "; -o FILE saves it\n" + entries;
  }

  private static String[] row(Matrix matrix, int i, String format) {
    return IntStream.range(0, Math.min(matrix.columns(), SHOWN_COLUMNS))
        .mapToObj(j -> String.format(Locale.ROOT, format, matrix.get(i, j)))
        .toArray(String[]::new);
  }
}
