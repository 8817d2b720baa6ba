package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.stiefel.InvalidInputException;
import org.stiefel.formats.io.Failures;
import org.stiefel.internal.Text;
import org.stiefel.matrix.Operand;

/**
 * The content of a file of labels, spelt so that a class has the same name in every format.
 *
 * @param values the labels in order, with "" for a missing one; the first may be a header
 * @param notices what was concluded about the file that its user should know
 * @param rowNames the name beside each value, "" beside a header that is marked as one; or none
 */
public record Labels(List<String> values, List<String> notices, List<String> rowNames) {
  /** Fewer than for numbers: "None" and "-" are fair names for a class. */
  private static final Set<String> MISSING = Set.of("NA", "NaN", "nan", "N/A", "#N/A", "<NA>", "?");

  /** Labels whose rows have no names. */
  public Labels(List<String> values, List<String> notices) {
    this(values, notices, List.of());
  }

  /** The entries of one row or one column. */
  public static Labels of(Operand vector) {
    if (vector.isComplex()) {
      throw Failures.complex();
    }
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
    List<String> rowNames = new ArrayList<>();
    Map<String, String> classes = new HashMap<>();
    String firstPair = null;
    boolean corner = false;
    boolean quoted = true;
    boolean paired = true;
    while (cells.next()) {
      int width = cells.count();
      while (width > 0 && cells.isEmpty(width - 1) && !cells.isQuoted(width - 1)) {
        width--;
      }
      if (width == 0 || (labels.isEmpty() && isComment(cells))) {
        continue;
      }
      if (width == 2 && firstPair == null && labels.size() <= 1) {
        firstPair = cells.place();
        corner = labels.isEmpty() && cells.isEmpty(0);
        // R's write.table leaves the row names' column out of the header.
        labels.forEach(header -> rowNames.add(""));
      }
      int column = firstPair == null ? 0 : 1;
      if (width > column + 1) {
        throw tooWide(cells.place(), width);
      }
      if (firstPair != null) {
        rowNames.add(cells.text(0));
        quoted &= cells.isQuoted(0);
        paired &= cells.count() > 1 || cells.omitsEmptyCells();
      }
      labels.add(classes.computeIfAbsent(column < width ? name(cells, column) : "", name -> name));
    }
    // Without an empty corner, names are told from a second column by never recurring.
    boolean recurring = classes.size() < labels.size();
    if (firstPair != null
        && !corner
        && !(paired && (quoted || recurring) && Set.copyOf(rowNames).size() == rowNames.size())) {
      throw tooWide(firstPair, 2);
    }
    return new Labels(labels, notices, rowNames);
  }

  private static boolean isComment(Cells cells) {
    return cells.text(0).startsWith("# ") || (cells.splitsWords() && cells.text(0).equals("#"));
  }

  private static InvalidInputException tooWide(String place, int width) {
    return refuse(
        "%s has %d cells, but a file of labels has one column, perhaps after the rows' names; save"
            + " that column alone, or name it with --label",
        place, width);
  }

  /** The same without the first row. */
  Labels withoutHeader() {
    return new Labels(
        values.subList(1, values.size()), notices, rowNames.stream().skip(1).toList());
  }

  static String name(double value) {
    return Double.isFinite(value) ? Text.number(value) : "";
  }

  /** A cell's label, or "" if it is missing. "1.0" is the class "1", but "01" stays a code. */
  static String name(Cells cells, int cell) {
    String text = cells.text(cell);
    if ((MISSING.contains(text) && !cells.isQuoted(cell))
        || Cells.isError(text, cells.isQuoted(cell))) {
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
