package org.stiefel.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.formats.io.Limits;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/**
 * A complex matrix as text: (1+2j) of NumPy and pandas, 1+2i of MATLAB and R, 1 + 2im of Julia, or
 * (1,2) of C++ and Fortran. A first row and a first column that are no numbers are names.
 */
final class ComplexText {
  private static final Numerals NUMERALS = new Numerals('.', false);

  /** The bytes that are searched for a sign of complex numbers, before a file is read as real. */
  private static final int HEAD = 1 << 14;

  private static final Pattern SIGN =
      Pattern.compile("[-+\\d.](?:[ijIJ]|im)\\b|\\(\\s*[-+.\\deE]+\\s*,");

  /** 1+2i, 1+i or -i, which unlike 2i and (0,1) is nobody's name for a row or a column. */
  private static final Pattern PLAIN =
      Pattern.compile(
          "(?<![\\w.])(?:[\\d.]+(?:[eEdD][-+]?\\d+)? *[-+] *[-\\d.eEdD+]*|-)(?:[ijIJ]|im)\\b");

  private static final Pattern PAIR =
      Pattern.compile("\\(\\s*([-+.\\deEdD]+)\\s*,\\s*([-+.\\deEdD]+)\\s*\\)");
  private static final Pattern LOOSE_SIGN = Pattern.compile(" +([-+]) +");
  private static final Pattern BLANKS = Pattern.compile("\\s+");

  /** The parts of each line's cells; NaN for a cell that is no number. */
  private final List<double[]> rows = new ArrayList<>();

  /** For each line, the complaint about its first such cell after the first column, or null. */
  private final List<@Nullable String> faults = new ArrayList<>();

  private final List<Integer> lines = new ArrayList<>();
  private List<String> top = List.of();

  /** The cells of the first row, and of the first column, that are written as complex numbers. */
  private int complexTop;

  private int complexLeft;

  /** Whether any other cell is, and whether any other is not. */
  private boolean complexBody;

  private boolean realBody;

  /** Whether any cell is plainly complex. */
  private boolean certain;

  private ComplexText() {}

  /** Whether the beginning of a file has anything like a complex number. */
  static boolean mayBe(Path file) throws IOException {
    return mayBe(head(file));
  }

  /** Whether a text has. */
  static boolean mayBe(String text) {
    return SIGN.matcher(text).find();
  }

  /** Whether most cells of a line at the beginning are complex. A label such as 2i is no reason. */
  static boolean isPlainly(Path file) throws IOException {
    return mayBe(file)
        && head(file)
            .lines()
            .filter(line -> !isComment(line))
            .anyMatch(line -> 2 * PLAIN.matcher(line).results().count() > cells(line).size());
  }

  private static String head(Path file) throws IOException {
    try (InputStream in = Encoding.open(file)) {
      return new String(in.readNBytes(HEAD), ISO_8859_1);
    }
  }

  /** The matrix; empty if no entry of it is written as a complex number. */
  static Optional<Dense> read(Path file) throws IOException {
    ComplexText text = new ComplexText();
    try (Tokenizer in = new Tokenizer(Encoding.open(file), Separator.NONE, /* quoting= */ false)) {
      while (in.next()) {
        String line = in.count() == 0 ? "" : in.text(0);
        if (!isComment(line)) {
          text.add(cells(line), (int) in.line(), PLAIN.matcher(line).find());
        }
      }
    }
    return text.matrix();
  }

  private static boolean isComment(String line) {
    String text = line.strip();
    return text.chars().allMatch(c -> ",; \t".indexOf(c) >= 0)
        || text.startsWith("#")
        || text.startsWith("%");
  }

  private static List<String> cells(String given) {
    // Between quotes or semicolons, (1,5) is a name or an accountant's negative number.
    boolean hasPairs = given.contains("(") && !given.contains(";") && !given.contains("\"");
    String line = hasPairs ? PAIR.matcher(given).replaceAll("$1+$2j") : given;
    line = LOOSE_SIGN.matcher(line).replaceAll("$1").replace("\"", "");
    if (line.contains(";") || line.contains("\t")) {
      // Beside these, a comma is a decimal mark.
      return List.of(line.replace(',', '.').split(line.contains(";") ? ";" : "\t"));
    }
    return List.of(line.contains(",") ? line.split(",") : BLANKS.split(line.strip()));
  }

  private void add(List<String> cells, int line, boolean plain) {
    double[] parts = new double[2 * cells.size()];
    String fault = null;
    for (int j = 0; j < cells.size(); j++) {
      boolean complex = parse(cells.get(j), parts, 2 * j);
      boolean inBody = j > 0 && !rows.isEmpty();
      complexTop += complex && rows.isEmpty() ? 1 : 0;
      complexLeft += complex && j == 0 ? 1 : 0;
      complexBody |= complex && inBody;
      realBody |= !complex && inBody;
      certain |= complex && plain;
      if (!Double.isFinite(parts[2 * j] + parts[2 * j + 1])) {
        parts[2 * j] = Double.NaN;
        fault =
            fault == null && j > 0 ? "column " + (j + 1) + " holds " + quote(cells.get(j)) : fault;
      }
    }
    top = rows.isEmpty() ? cells : top;
    rows.add(parts);
    faults.add(fault);
    lines.add(line);
  }

  /**
   * Writes the two parts of a cell, or NaN, and returns whether it is written as a complex number.
   */
  private static boolean parse(String cell, double[] parts, int at) {
    String text = cell.strip();
    if (text.startsWith("(") && text.endsWith(")")) {
      text = text.substring(1, text.length() - 1).strip();
    }
    int unit =
        text.endsWith("im")
            ? 2
            : !text.isEmpty() && "ijIJ".indexOf(text.charAt(text.length() - 1)) >= 0 ? 1 : 0;
    if (unit == 0) {
      parts[at] = NUMERALS.parse(text);
      return false;
    }
    text = text.substring(0, text.length() - unit).replace("+-", "-").replace("++", "+");
    int sign = text.length() - 1;
    while (sign > 0
        && ("+-".indexOf(text.charAt(sign)) < 0 || "eEdD".indexOf(text.charAt(sign - 1)) >= 0)) {
      sign--;
    }
    parts[at] = sign > 0 ? NUMERALS.parse(text.substring(0, sign)) : 0;
    String factor = text.substring(Math.max(0, sign));
    parts[at + 1] =
        NUMERALS.parse(factor.equals("+") || factor.equals("-") ? factor + "1" : factor);
    return !Double.isNaN(parts[at] + parts[at + 1]);
  }

  private Optional<Dense> matrix() {
    // Beside real numbers, a whole row or column of such cells holds names, as 2i or (0,1) may be.
    boolean names = realBody && (complexTop == top.size() || complexLeft == rows.size());
    boolean doubtful = !complexBody && !certain;
    if (doubtful && (names || complexTop + complexLeft == 0)) {
      return Optional.empty();
    }
    boolean corner = top.isEmpty() || top.get(0).isBlank();
    int first = rows.size() > 1 && (corner || isHeader()) ? 1 : 0;
    // R gives the column of row names no heading.
    boolean named =
        corner
            || rows.get(first).length == 2 * (top.size() + 1)
            || rows.stream().skip(first).allMatch(row -> row.length == 0 || Double.isNaN(row[0]));
    int skipped = named ? 1 : 0;
    boolean allNumbers =
        first == 0 && rows.stream().allMatch(row -> Arrays.stream(row).noneMatch(Double::isNaN));
    boolean oneColumn = rows.get(first).length == 2 && !named;
    if (doubtful && !allNumbers && !oneColumn) {
      return Optional.empty();
    }
    int width = rows.get(first).length / 2;
    Dense matrix = Limits.dense(rows.size() - first, Math.max(0, width - skipped), Field.COMPLEX);
    for (int i = first; i < rows.size(); i++) {
      requireSound(i, width, named);
      System.arraycopy(
          rows.get(i),
          2 * skipped,
          matrix.parts().data,
          matrix.parts().index(i - first, 0),
          2 * matrix.columns);
    }
    return Optional.of(matrix);
  }

  /** A row of words; or 0, 1, 2, … as pandas puts them above cells that are all complex. */
  private boolean isHeader() {
    return IntStream.range(0, top.size()).allMatch(j -> Double.isNaN(rows.get(0)[2 * j]))
        || (complexBody
            && !realBody
            && IntStream.range(0, top.size())
                .allMatch(j -> top.get(j).equals(Integer.toString(j))));
  }

  private void requireSound(int i, int width, boolean named) {
    double[] row = rows.get(i);
    if (row.length != 2 * width || width == 0) {
      throw refuse(
          "line %d has %d cells, but the first row has %d; make the rows equally long",
          lines.get(i), row.length / 2, width);
    }
    String fault = !named && Double.isNaN(row[0]) ? "column 1 holds something else" : faults.get(i);
    if (fault != null) {
      throw refuse(
          "line %d, %s, where a finite number belongs; write one such as 1.5-2j",
          lines.get(i), fault);
    }
  }
}
