package org.stiefel.cli.output;

import java.util.ArrayList;
import java.util.List;

/** Rows of cells, aligned in columns for a terminal. The first column is flush left. */
public final class Columns {
  private static final int LINE_WIDTH = 100;
  private static final int LEAST_TEXT_WIDTH = 40;
  private static final String GAP = "  ";

  private final String indent;
  private final boolean numeric;
  private final List<List<String>> rows = new ArrayList<>();

  private Columns(String indent, boolean numeric) {
    this.indent = indent;
    this.numeric = numeric;
  }

  /** Rows of a label and a text, which is wrapped. */
  public static Columns ofText(String indent) {
    return new Columns(indent, false);
  }

  /** Rows of a label and numbers, which are flush right. */
  public static Columns ofNumbers(String indent) {
    return new Columns(indent, true);
  }

  /** Adds a row. All rows must have the same number of cells. */
  public void add(String label, String... cells) {
    List<String> row = new ArrayList<>(List.of(cells));
    row.add(0, label);
    rows.add(row.stream().map(cell -> Words.printable(cell).replaceAll("\\s", " ")).toList());
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
    for (List<String> row : rows) {
      for (int j = 0; j < widths.length; j++) {
        widths[j] = Math.max(widths[j], row.get(j).length());
      }
    }
    StringBuilder out = new StringBuilder();
    for (List<String> row : rows) {
      out.append(indent).append(row.get(0)).append(padding(row.get(0), widths[0]));
      for (int j = 1; j < widths.length; j++) {
        String cell = row.get(j);
        int margin = indent.length() + widths[0] + GAP.length();
        out.append(GAP).append(numeric ? padding(cell, widths[j]) + cell : wrapped(cell, margin));
      }
      out.append('\n');
    }
    return out.toString();
  }

  private static String padding(String cell, int width) {
    return " ".repeat(width - cell.length());
  }

  private static String wrapped(String text, int margin) {
    int width = Math.max(LEAST_TEXT_WIDTH, LINE_WIDTH - margin);
    StringBuilder out = new StringBuilder();
    int from = 0;
    while (text.length() - from > width) {
      int space = text.lastIndexOf(' ', from + width);
      if (space < from) {
        break;
      }
      out.append(text, from, space).append('\n').append(" ".repeat(margin));
      from = space + 1;
    }
    return out.append(text, from, text.length()).toString();
  }
}
