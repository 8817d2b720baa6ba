package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.stiefel.internal.Text;
import org.stiefel.matrix.Operand;

/**
 * The content of a file of labels, spelt so that a class has the same name in every format.
 *
 * @param values the labels in order, with "" for a missing one; the first may be a header
 * @param notices what was concluded about the file that its user should know
 */
public record Labels(List<String> values, List<String> notices) {
  /** Fewer than for numbers: "None" and "-" are fair names for a class. */
  private static final Set<String> MISSING = Set.of("NA", "NaN", "nan", "N/A", "#N/A", "<NA>", "?");

  /** The entries of one row or one column. */
  public static Labels of(Operand vector) {
    if (vector.rows() != 1 && vector.columns() != 1) {
      throw refuse(
          "labels must be one row or one column, but this is %d×%d; save one class for each sample",
          vector.rows(), vector.columns());
    }
    Map<Double, String> names = new HashMap<>();
    return new Labels(
        Arrays.stream(vector.toDense().toRowMajor())
            .mapToObj(value -> names.computeIfAbsent(value, Labels::name))
            .toList(),
        List.of());
  }

  /** The labels in one column of cells, which may follow a column of row names. */
  public static Labels of(Cells cells, List<String> notices) throws IOException {
    List<String> labels = new ArrayList<>();
    Map<String, String> names = new HashMap<>();
    boolean indexed = false;
    while (cells.next()) {
      int width = cells.count();
      while (width > 0 && cells.isEmpty(width - 1) && !cells.isQuoted(width - 1)) {
        width--;
      }
      if (width > 0 && !(labels.isEmpty() && cells.text(0).startsWith("# "))) {
        indexed |= labels.isEmpty() && width == 2 && cells.isEmpty(0);
        int column = indexed ? 1 : 0;
        if (width > column + 1) {
          throw refuse(
              "%s has %d cells, but a file of labels has one column; save that column alone, or"
                  + " name it with --label",
              cells.place(), width);
        }
        labels.add(names.computeIfAbsent(column < width ? name(cells, column) : "", name -> name));
      }
    }
    return new Labels(labels, notices);
  }

  static String name(double value) {
    return Double.isFinite(value) ? Text.number(value) : "";
  }

  /** A cell's label, or "" if it is missing. "1.0" is the class "1", but "01" stays a code. */
  static String name(Cells cells, int cell) {
    String text = cells.text(cell);
    if (MISSING.contains(text) && !cells.isQuoted(cell)) {
      return "";
    }
    if (text.indexOf('.') >= 0 || text.indexOf(',') >= 0) {
      double value = cells.number(cell);
      if (value == Math.rint(value) && Math.abs(value) < 1e15) {
        return name(value);
      }
    }
    return text;
  }
}
