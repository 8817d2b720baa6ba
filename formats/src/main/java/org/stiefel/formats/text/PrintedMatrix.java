package org.stiefel.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.stiefel.formats.table.Cells;
import org.stiefel.formats.table.Triangle;

/**
 * Distances as R prints them: blocks of columns one below the other, each under an indented header.
 * Names may hold blanks and numbers, as "Fiat 128" does, so only the alignment tells them apart.
 */
final class PrintedMatrix {
  private static final Numerals NUMERALS = new Numerals('.', false);
  private static final Pattern BLANKS = Pattern.compile(" +");

  /** How R calls a row without a name; unlike a name, it is aligned to the right. */
  private static final Pattern ROW_NUMBER = Pattern.compile(" *\\[\\d+,]");

  private final List<String> names = new ArrayList<>();
  private final List<double[]> rows = new ArrayList<>();

  /** The headers of all blocks, without their blanks. */
  private final StringBuilder headers = new StringBuilder();

  private String firstColumn = "";

  private PrintedMatrix() {}

  /** The distances; empty unless the file is laid out so. */
  static Optional<Triangle> read(Path file) throws IOException {
    PrintedMatrix matrix = new PrintedMatrix();
    List<String> block = new ArrayList<>();
    try (BufferedReader in =
        new BufferedReader(new InputStreamReader(Encoding.open(file), ISO_8859_1))) {
      for (String raw = in.readLine(); raw != null; raw = in.readLine()) {
        byte[] bytes = raw.getBytes(ISO_8859_1);
        String line = Encoding.decode(bytes, 0, bytes.length).stripTrailing();
        if (line.startsWith(" [ reached")) {
          throw refuse(
              "R stopped printing before the end of the distances; save them with"
                  + " write.csv(as.matrix(d), file)");
        }
        if (line.isEmpty()) {
          continue;
        }
        boolean header = line.startsWith("  ") && !ROW_NUMBER.matcher(line).lookingAt();
        if (block.isEmpty() ? !header : header && !matrix.add(block)) {
          return Optional.empty();
        }
        if (header) {
          block.clear();
        }
        block.add(line);
      }
    }
    return matrix.add(block) ? matrix.complete() : Optional.empty();
  }

  /** Appends a block's numbers to the rows; false if it is no block of this matrix. */
  private boolean add(List<String> block) {
    boolean first = rows.isEmpty();
    if (block.size() < 2 || (!first && block.size() != rows.size() + 1)) {
      return false;
    }
    String header = block.get(0);
    List<String> lines = block.subList(1, block.size());
    int cut = endOfNames(header, lines);
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      String name = Cells.tidy(line.substring(0, Math.min(cut, line.length())));
      double[] numbers = numbers(line.substring(Math.min(cut, line.length())));
      if (first) {
        names.add(name);
        rows.add(new double[0]);
      }
      if (!name.equals(names.get(i)) || Arrays.stream(numbers).anyMatch(Double::isNaN)) {
        return false;
      }
      rows.set(
          i, DoubleStream.concat(Arrays.stream(rows.get(i)), Arrays.stream(numbers)).toArray());
    }
    if (first) {
      firstColumn = firstColumn(header, lines.get(lines.size() - 1), cut);
    }
    headers.append(Cells.tidy(header).replace(" ", ""));
    return true;
  }

  /** The last place before the header's text at which every line has a blank. */
  private static int endOfNames(String header, List<String> lines) {
    for (int at = header.length() - header.stripLeading().length() - 1; at > 0; at--) {
      int place = at;
      if (lines.stream().allMatch(line -> place >= line.length() || line.charAt(place) == ' ')) {
        return place;
      }
    }
    return 0;
  }

  /** NaN for a word; a missing number is left out, as an empty cell is. */
  private static double[] numbers(String text) {
    return BLANKS
        .splitAsStream(text)
        .filter(cell -> !Cells.isMissing(cell))
        .mapToDouble(NUMERALS::parse)
        .toArray();
  }

  /** A column's name ends where its numbers do. */
  private static String firstColumn(String header, String lastLine, int cut) {
    String numbers = lastLine.substring(Math.min(cut, lastLine.length())).stripLeading();
    int blank = numbers.indexOf(' ');
    int end = lastLine.length() - (blank < 0 ? 0 : numbers.length() - blank);
    return Cells.tidy(header.substring(0, Math.min(end, header.length())));
  }

  /** The headers must repeat the rows' names, which shows that all were cut at the right place. */
  private Optional<Triangle> complete() {
    if (names.stream().allMatch(ROW_NUMBER.asMatchPredicate())) {
      return Triangle.ofSquare(rows, List.of()).or(() -> Triangle.of(rows, List.of()));
    }
    if (areHeaders(names)) {
      return Triangle.ofSquare(rows, names).or(() -> Triangle.of(rows, names));
    }
    // Without the diagonal, the first sample has no row and the last has no column.
    names.add(0, firstColumn);
    rows.add(0, new double[0]);
    return areHeaders(names.subList(0, names.size() - 1))
        ? Triangle.of(rows, names)
        : Optional.empty();
  }

  private boolean areHeaders(List<String> columns) {
    return String.join("", columns).replace(" ", "").contentEquals(headers);
  }
}
