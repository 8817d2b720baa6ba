package org.stiefel.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.stiefel.data.Table;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.io.Source;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.rows.NamedRows;

/**
 * Distances of which a file holds a part, made whole. Which part follows from the lengths of its
 * rows, so it does not matter how they are padded.
 *
 * @param names those of the samples, or none
 * @param form what the file held, as in "a lower triangle"
 */
public record Triangle(Dense square, List<String> names, String form) {
  /** Errors up to this share of the largest distance are those of rounding. */
  private static final double PRINTING = 1e-6;

  /**
   * Completes the numbers of some rows.
   *
   * @param names one for each row, or none; where a sample has no row, it lacks its name too
   * @return empty unless the rows are a triangle, or a symmetric matrix without its diagonal
   */
  public static Optional<Triangle> of(List<double[]> rows, List<String> names) {
    int count = rows.size();
    if (count < 2) {
      return Optional.empty();
    }
    int first = rows.get(0).length;
    int last = rows.get(count - 1).length;
    if (first <= 1 && hasLengths(rows, i -> first + i) && last > 1) {
      boolean diagonal = first == 1 && isDiagonal(rows, i -> i);
      int skipped = first == 1 && !diagonal ? 1 : 0;
      Dense lower = place(rows, count + skipped, skipped, i -> 0);
      return Optional.of(mirrored(lower.transpose(), names, "a lower triangle", diagonal));
    }
    if (last <= 1 && hasLengths(rows, i -> first - i) && first > 1) {
      boolean diagonal = last == 1 && isDiagonal(rows, i -> 0);
      int n = diagonal ? first : first + 1;
      Dense upper = place(rows, n, 0, i -> n - rows.get(i).length);
      return Optional.of(mirrored(upper, names, "an upper triangle", diagonal));
    }
    return count > 2 && hasLengths(rows, i -> count - 1) ? hollow(rows, names) : Optional.empty();
  }

  /** All the rows of a square, if that is what these are. */
  public static Optional<Triangle> ofSquare(List<double[]> rows, List<String> names) {
    int n = rows.size();
    return hasLengths(rows, i -> n)
        ? Optional.of(new Triangle(place(rows, n, 0, i -> 0), names, "a square"))
        : Optional.empty();
  }

  /** The pairs (1, 2), (1, 3), …, (2, 3) and so on, if there are as many as some samples have. */
  static Optional<Triangle> ofPairs(double[] pairs, String form) {
    List<double[]> rows = new ArrayList<>(List.of(new double[0]));
    for (int end = pairs.length; end > 0; end -= rows.size() - 1) {
      if (end < rows.size()) {
        return Optional.empty();
      }
      rows.add(0, Arrays.copyOfRange(pairs, end - rows.size(), end));
    }
    return of(rows, List.of()).map(found -> new Triangle(found.square, found.names, form));
  }

  private static boolean hasLengths(List<double[]> rows, IntUnaryOperator length) {
    return IntStream.range(0, rows.size())
        .allMatch(i -> rows.get(i).length == length.applyAsInt(i));
  }

  /**
   * A diagonal is zeros. That of similarities is their largest value throughout, and must be seen
   * for what it is, so that they are refused and not read as the distances of one more sample.
   */
  private static boolean isDiagonal(List<double[]> rows, IntUnaryOperator column) {
    var edge =
        IntStream.range(0, rows.size())
            .mapToDouble(i -> rows.get(i)[column.applyAsInt(i)])
            .summaryStatistics();
    var all = rows.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
    boolean zeros = Math.max(edge.getMax(), -edge.getMin()) <= PRINTING * all.getMax();
    // One stray value on a diagonal of zeros is a fault, not a sign that there is no diagonal.
    long exact =
        IntStream.range(0, rows.size()).filter(i -> rows.get(i)[column.applyAsInt(i)] == 0).count();
    boolean largest = edge.getMin() == all.getMax() && all.getMin() < all.getMax();
    return zeros || exact >= Math.max(2, rows.size() - 1) || (largest && rows.size() > 2);
  }

  /** Puts each row {@code below} rows further down, and at its own first column. */
  private static Dense place(List<double[]> rows, int n, int below, IntUnaryOperator from) {
    Dense square = Limits.dense(n, n);
    for (int i = 0; i < rows.size(); i++) {
      double[] row = rows.get(i);
      System.arraycopy(row, 0, square.data, (i + below) * n + from.applyAsInt(i), row.length);
    }
    return square;
  }

  private static Triangle mirrored(Dense upper, List<String> names, String form, boolean diagonal) {
    return new Triangle(
        upper.mirrorUpper(), names, form + (diagonal ? " with" : " without") + " the diagonal");
  }

  private static Optional<Triangle> hollow(List<double[]> rows, List<String> names) {
    int n = rows.size();
    Matrix square = Matrix.of(n, n, (i, j) -> i == j ? 0 : rows.get(i)[j < i ? j : j - 1]);
    return square.equals(square.transpose())
        ? Optional.of(new Triangle(Storage.dense(square), names, "a square without the diagonal"))
        : Optional.empty();
  }

  /** The number of samples. */
  public int order() {
    return square.rows;
  }

  /** The same, with these names. */
  public Triangle named(List<String> all) {
    return new Triangle(square, all, form);
  }

  Table toTable(Source source, TableOptions options) {
    int n = order();
    List<String> notices =
        List.of("it was read as the distances among %d samples, given as %s".formatted(n, form));
    boolean named = names.size() == n;
    Heading heading =
        named ? new Heading(names, true, Set.of(), notices) : Heading.numbered(n, notices);
    Grid grid = new ArrayGrid(heading, n, false, () -> RowReader.of(Storage.matrix(square)));
    return new NamedRows(
        source.toString(), FileTable.of(source, grid, options), named ? names : List.of());
  }
}
