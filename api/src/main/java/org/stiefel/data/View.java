package org.stiefel.data;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/** One side of a {@link Model}: a sample x has the scores ((x − mean) / scale) · loadings. */
public final class View {
  private final List<String> columns;
  private final boolean hasHeader;
  private final double[] mean;
  private final double[] scale;
  private final Matrix loadings;

  private View(
      List<String> columns, boolean hasHeader, double[] mean, double[] scale, Matrix loadings) {
    this.columns = List.copyOf(columns);
    this.hasHeader = hasHeader;
    this.mean = mean.clone();
    this.scale = scale.clone();
    this.loadings = loadings;
    int n = columns.size();
    if (n == 0 || mean.length != n || scale.length != n || loadings.rows() != n) {
      throw new InvalidInputException(
          "a view of %d columns cannot have %d means, %d scales and %d rows of loadings"
              .formatted(n, mean.length, scale.length, loadings.rows()));
    }
    if (!Arrays.stream(this.mean).allMatch(Double::isFinite)
        || !Arrays.stream(this.scale).allMatch(s -> s > 0 && Double.isFinite(s))
        || !Double.isFinite(Storage.dense(loadings).maxAbs())) {
      throw new InvalidInputException("a view's numbers must be finite, and its scales positive");
    }
  }

  /**
   * A view with one mean, one positive scale and one row of loadings for each column.
   *
   * @param hasHeader whether the names are the user's own, as in {@link Table#hasHeader}
   */
  public static View of(
      List<String> columns, boolean hasHeader, double[] mean, double[] scale, Matrix loadings) {
    return new View(columns, hasHeader, mean, scale, loadings);
  }

  /** The names of the columns that it was fitted to. */
  public List<String> columns() {
    return columns;
  }

  /** Whether those names came from a header, rather than from the columns' positions. */
  public boolean hasHeader() {
    return hasHeader;
  }

  /** A copy of what is subtracted from each column. */
  public double[] mean() {
    return mean.clone();
  }

  /** A copy of what each centred column is divided by; ones unless the data was standardized. */
  public double[] scale() {
    return scale.clone();
  }

  /** P: a row for each column, zero for one that was set aside, and a column for each score. */
  public Matrix loadings() {
    return loadings;
  }

  /** The scores of samples that have exactly this view's columns, in its order. */
  public Matrix transform(Matrix samples) {
    if (samples.columns() != mean.length) {
      throw new InvalidInputException(
          "the samples have " + samples.columns() + " columns, but the model has " + mean.length);
    }
    Dense raw = Storage.dense(samples);
    Dense centred = new Dense(raw.rows, raw.columns);
    for (int i = 0; i < raw.rows; i++) {
      int from = raw.index(i, 0);
      int to = centred.index(i, 0);
      for (int j = 0; j < mean.length; j++) {
        centred.data[to + j] = (raw.data[from + j] - mean[j]) / scale[j];
      }
    }
    return Storage.matrix(centred).times(loadings);
  }

  /**
   * The scores of a table, computed as they are read, in the columns score1, score2 and so on. Its
   * columns are found by {@link #select}. Labels are kept.
   */
  public Table transform(Table samples) {
    List<String> names =
        IntStream.rangeClosed(1, loadings.columns()).mapToObj(j -> "score" + j).toList();
    return new MappedTable(select(samples), names, true, this::transform);
  }

  /**
   * This view's columns of a table, in its order. They are picked by name and others are ignored;
   * where only one of the two has a header, the table must have just as many columns as this view.
   */
  public Table select(Table samples) {
    int count = samples.columns().size();
    if (count == mean.length && !(hasHeader && samples.hasHeader())) {
      return samples;
    }
    // Numbered columns are positions: they pick from a table laid out as the fitted one was, which
    // had at most one column, its labels, after the last that was used.
    if (hasHeader == samples.hasHeader() && (hasHeader || fitsByPosition(count))) {
      return samples.select(columns);
    }
    throw new InvalidInputException(
        "%s has %d columns but the model has %d, and without a header on both they cannot be matched by name; give just the model's columns, in its order"
            .formatted(samples.name(), count, mean.length));
  }

  private boolean fitsByPosition(int count) {
    String last = columns.get(columns.size() - 1);
    return last.equals(Integer.toString(count)) || last.equals(Integer.toString(count - 1));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof View that
        && columns.equals(that.columns)
        && hasHeader == that.hasHeader
        && Arrays.equals(mean, that.mean)
        && Arrays.equals(scale, that.scale)
        && loadings.equals(that.loadings);
  }

  @Override
  public int hashCode() {
    return Objects.hash(columns, loadings);
  }

  @Override
  public String toString() {
    return columns.size() + " columns to " + loadings.columns() + " scores";
  }
}
