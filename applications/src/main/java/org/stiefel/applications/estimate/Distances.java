package org.stiefel.applications.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.statistics.Stack;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.rows.NamedRows;
import org.stiefel.rows.RowMatch;

/**
 * The distances that a table holds, as a symmetric matrix in the order of its rows.
 *
 * @param name the table's
 * @param samples a name for each row and column
 * @param named whether those names come from the table, rather than from positions
 */
record Distances(String name, Matrix square, List<String> samples, boolean named) {
  /** Errors up to this share of the largest distance are those of printing the numbers. */
  private static final double PRINTING = 1e-6;

  /** Reads a square, one of whose triangles may be zero, or a condensed vector. */
  static Distances of(Table table, List<String> notices) {
    List<Batch> batches = new ArrayList<>();
    table.forEach(batches::add);
    notices.addAll(table.notices());
    List<String> rowNames = batches.stream().flatMap(batch -> batch.rowNames().stream()).toList();
    List<Matrix> parts = batches.stream().map(Batch::values).toList();
    Matrix values = Storage.matrix(Stack.dense(parts, table.columns().size()));
    Distances found =
        values.rows() == values.columns() && values.rows() > 1
            ? ofSquare(table, values, rowNames, notices)
            : ofCondensed(table, values, batches, notices);
    requireDistances(table.name(), Storage.dense(found.square));
    return found;
  }

  /** SciPy's pdist and R's dist list the pairs (1, 2), (1, 3), …, (2, 3) and so on. */
  private static Distances ofCondensed(
      Table table, Matrix vector, List<Batch> batches, List<String> notices) {
    long pairs = (long) vector.rows() * vector.columns();
    int n = (int) Math.round((1 + Math.sqrt(1 + 8.0 * pairs)) / 2);
    if (Math.min(vector.rows(), vector.columns()) != 1
        || (long) n * (n - 1) / 2 != pairs
        || table.hasLabels()
        || hasGaps(batches, vector.rows())) {
      throw new InvalidInputException(
          "%s is %s, but distances among n samples are a square with a row and a column for each, a triangle of it, or a vector of all n(n − 1)/2 pairs without labels%s"
              .formatted(
                  table.name(),
                  Storage.dense(vector).shape(),
                  table.hasHeader() ? "" : "; if its first row is a header, give --header"));
    }
    double[] entries = vector.toRowMajor();
    Dense d = new Dense(n, n);
    int next = 0;
    for (int i = 0; i < n; i++) {
      System.arraycopy(entries, next, d.data, d.index(i, i + 1), n - 1 - i);
      next += n - 1 - i;
    }
    notices.add(
        "%s: the vector was read as the distances among %d samples, in the order of SciPy's pdist and R's dist"
            .formatted(table.name(), n));
    List<String> numbers = IntStream.rangeClosed(1, n).mapToObj(Integer::toString).toList();
    return new Distances(table.name(), Storage.matrix(d.mirrorUpper()), numbers, false);
  }

  private static boolean hasGaps(List<Batch> batches, int rows) {
    Batch last = batches.get(batches.size() - 1);
    return last.position(last.values().rows() - 1) >= rows;
  }

  private static Distances ofSquare(
      Table table, Matrix values, List<String> rowNames, List<String> notices) {
    int n = values.rows();
    int[] columns = table.hasHeader() ? columnsOf(rowNames, table.columns()) : new int[0];
    boolean matched = columns.length == n;
    // A diagonal of zeros shows that each row stands where its column does, whatever their names.
    boolean moved =
        matched
            && IntStream.range(0, n).anyMatch(i -> values.get(i, i) > values.get(i, columns[i]));
    Matrix d = moved ? Matrix.of(n, n, (i, j) -> values.get(i, columns[j])) : values;
    if (moved) {
      notices.add(
          table.name()
              + ": its rows and columns are in different orders, and were matched by name");
    }
    if (isZeroAbove(d) != isZeroAbove(d.transpose())) {
      notices.add(table.name() + ": one triangle is all zeros, so the other was mirrored");
      d = Storage.matrix(Storage.dense(isZeroAbove(d) ? d.transpose() : d).copy().mirrorUpper());
    }
    boolean byRows =
        !rowNames.isEmpty() && (matched || !table.hasHeader() || areSerial(table.columns()));
    return new Distances(
        table.name(), d, byRows ? rowNames : table.columns(), byRows || table.hasHeader());
  }

  /** The column of each row's name; none unless every row has one of its own. */
  private static int[] columnsOf(List<String> rowNames, List<String> columnNames) {
    for (boolean exact : new boolean[] {true, false}) {
      Map<String, Integer> columns = new HashMap<>();
      for (int j = 0; j < columnNames.size(); j++) {
        columns.put(exact ? columnNames.get(j) : asRColumn(columnNames.get(j)), j);
      }
      int[] found =
          rowNames.stream()
              .mapToInt(name -> columns.getOrDefault(exact ? name : asRColumn(name), -1))
              .toArray();
      if (Arrays.stream(found).filter(j -> j >= 0).distinct().count() == columnNames.size()) {
        return found;
      }
    }
    return new int[0];
  }

  /** A data frame calls the column of "New York" New.York, and that of "7" X7. */
  private static String asRColumn(String name) {
    return name.replaceAll("[^\\p{L}\\p{N}_]", ".").replaceFirst("^(?=\\d)", "X");
  }

  /** Whether these are names that a program made up: 0, 1, 2 or V1, V2, V3 and the like. */
  private static boolean areSerial(List<String> names) {
    String first = names.get(0);
    if (!first.matches("(V|X|Var)?[01]")) {
      return false;
    }
    String stem = first.substring(0, first.length() - 1);
    int start = first.endsWith("0") ? 0 : 1;
    return IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(stem + (start + i)));
  }

  private static boolean isZeroAbove(Matrix d) {
    return IntStream.range(0, d.rows())
        .allMatch(i -> IntStream.range(i + 1, d.rows()).allMatch(j -> d.get(i, j) == 0));
  }

  /** Whether its names say more about the samples than the other's do. */
  boolean isBetterNamedThan(Distances other) {
    return named && (!other.named || (areSerial(other.samples) && !areSerial(samples)));
  }

  /** The same distances, with the samples in the other's order. */
  Distances inOrderOf(Distances other, List<String> notices) {
    int n = samples.size();
    int[] partners = IntStream.range(0, n).toArray();
    // The same names in the same order need no matching, even if R has respelt those of one table.
    if (named && other.named && !Arrays.equals(columnsOf(other.samples, samples), partners)) {
      RowMatch match = new RowMatch(other.roster(), roster(), "");
      partners = match.partners().orElse(partners);
      notices.addAll(match.notices());
    }
    if (other.samples.size() != n) {
      throw new InvalidInputException(
          "%s has %d samples, but %s has %d; all must be distances among the same samples"
              .formatted(other.name, other.samples.size(), name, n));
    }
    int[] from = partners;
    return new Distances(
        name,
        Matrix.of(n, n, (i, j) -> square.get(from[i], from[j])),
        Arrays.stream(from).mapToObj(samples::get).toList(),
        named);
  }

  /** The names to match, in which V1, V2, V3 count the samples as 1, 2, 3 do. */
  private Table roster() {
    return NamedRows.of(
        name,
        areSerial(samples)
            ? samples.stream().map(sample -> sample.replaceFirst("\\D*", "")).toList()
            : samples);
  }

  private static void requireDistances(String name, Dense d) {
    double largest = d.maxAbs();
    if (!(largest > 1e-70 && largest < 1e70)) {
      throw new InvalidInputException(
          "%s: the largest distance is %s, but must lie between 1e-70 and 1e70; leave the matrix out, or scale it"
              .formatted(name, Text.number(largest)));
    }
    double slack = PRINTING * largest;
    for (int i = 0; i < d.rows; i++) {
      if (Math.abs(d.get(i, i)) > slack) {
        throw flaw(
            name, d, i, i, "a sample's distance from itself is 0; convert similarities first");
      }
      for (int j = 0; j < i; j++) {
        if (d.get(i, j) < -slack) {
          throw flaw(name, d, i, j, "a distance cannot be negative");
        }
        if (Math.abs(d.get(i, j) - d.get(j, i)) > slack) {
          String mirror = Text.number(d.get(j, i));
          throw flaw(name, d, i, j, "its mirror image holds " + mirror + "; make it symmetric");
        }
      }
    }
  }

  private static InvalidInputException flaw(String name, Dense d, int i, int j, String why) {
    return new InvalidInputException(
        "%s: row %d, column %d holds %s, but %s"
            .formatted(name, i + 1, j + 1, Text.number(d.get(i, j)), why));
  }
}
