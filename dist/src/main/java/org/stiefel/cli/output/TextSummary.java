package org.stiefel.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;

/** An outcome as a person reads it on a terminal. */
public final class TextSummary {
  private static final int SHOWN_ROWS = 10;
  private static final int SHOWN_COLUMNS = 8;
  private static final String INDENT = "  ";

  private TextSummary() {}

  /**
   * The whole text, which ends with a line break; {@code saved} if the outcome's file was written.
   */
  public static String of(Outcome outcome, boolean saved) {
    Columns facts = Columns.ofText(INDENT);
    Fact.about(outcome).forEach(fact -> facts.add(fact.label(), fact.text()));
    List<String> paragraphs = new ArrayList<>(List.of(outcome.title() + "\n" + facts));
    if (outcome instanceof Outcome.Fitted fitted) {
      for (int view = 0; view < fitted.model().views().size(); view++) {
        paragraphs.add(table(Loadings.leading(fitted, view, SHOWN_ROWS, SHOWN_COLUMNS)));
      }
      fitted.fit().validation().flatMap(ScoreSummary::confusion).ifPresent(paragraphs::add);
      paragraphs.add(
          outcome.file() == null
              ? "-o model.json saves the model, and --report page.html draws it.\n"
              : (saved ? "Saved as " : "Not saved as ") + outcome.file() + "\n");
    } else {
      outcome
          .result()
          .complexUnknowns()
          .forEach((name, p) -> paragraphs.add(point(name, p, outcome, saved)));
    }
    return Words.printable(String.join("\n", paragraphs));
  }

  private static String table(Loadings loadings) {
    Columns table = Columns.ofNumbers(INDENT);
    table.add("", loadings.scores().toArray(String[]::new));
    for (int i = 0; i < loadings.names().size(); i++) {
      table.add(loadings.names().get(i), row(loadings.values(), i, 4));
    }
    return loadings.heading() + "\n" + table;
  }

  private static String point(String name, ComplexMatrix p, Outcome outcome, boolean saved) {
    boolean complex = outcome.result().isComplex();
    String shape = name + " is " + (complex ? "complex and " : "") + p.rows() + "×" + p.columns();
    if (saved) {
      return shape + ", saved as " + outcome.file() + "\n";
    }
    Columns entries = Columns.ofNumbers("");
    if (p.rows() <= SHOWN_ROWS && p.columns() <= (complex ? SHOWN_COLUMNS / 2 : SHOWN_COLUMNS)) {
      IntStream.range(0, p.rows())
          .forEach(i -> entries.add("", complex ? complexRow(p, i) : row(p.real(), i, 6)));
    }
    String fate =
        outcome.file() == null ? "; -o FILE saves it" : ", not saved as " + outcome.file();
    return shape + fate + "\n" + entries;
  }

  private static String[] complexRow(ComplexMatrix p, int i) {
    String[] real = row(p.real(), i, 6);
    String[] imaginary = row(p.imaginary(), i, 6);
    Arrays.setAll(
        real, j -> real[j] + (imaginary[j].startsWith("-") ? "" : "+") + imaginary[j] + "j");
    return real;
  }

  private static String[] row(Matrix matrix, int i, int places) {
    return IntStream.range(0, matrix.columns())
        .mapToObj(j -> Words.decimals(matrix.get(i, j), places))
        .toArray(String[]::new);
  }
}
