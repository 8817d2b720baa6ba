package org.stiefel.applications.statistics;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/**
 * Samples with more columns than rows, in coordinates that make them narrow.
 *
 * @param basis the basis of the coordinates, or null if the columns themselves are as few
 * @param coordinates a row for each sample, centred
 * @param complete whether the basis spans the samples
 */
record WideSamples(Columns columns, @Nullable Dense basis, Matrix coordinates, boolean complete) {

  /** Beyond so many columns, products with the few samples are faster than with a covariance. */
  private static final int NARROW = 200;

  /** Reduces {@code rows}, which it overwrites. */
  static WideSamples of(Schema schema, Dense rows, Treatment treatment, Deadline deadline) {
    // The second centring removes the rounding error of the first, which would pass for a sample.
    Dense mean = subtract(rows, rows.rows(0, 1).copy()).add(1, subtract(rows, meanOf(rows)));
    double[] variances = new double[rows.columns];
    for (int i = 0; i < rows.rows; i++) {
      for (int j = 0; j < rows.columns; j++) {
        variances[j] += rows.get(i, j) * rows.get(i, j) / rows.rows;
      }
    }
    Columns columns = new Columns(schema, mean.data, variances, treatment);
    Dense picked = columns.changeNothing() ? rows : columns.pick(rows);
    if (treatment.spare() >= columns.count()) {
      return new WideSamples(columns, null, Storage.matrix(picked.copy()), true);
    }
    Dense vectors = picked.transpose();
    return deadline.prepare(
        () -> inSpan(columns, vectors, treatment.spare()),
        () -> inFirstColumns(columns, vectors, treatment.spare()));
  }

  /** Stands in for the span once time is up: its loadings are feasible, and rightly valued. */
  private static WideSamples inFirstColumns(Columns columns, Dense vectors, int spare) {
    int count = (int) Math.min(vectors.rows, vectors.columns - 1L + spare);
    Matrix coordinates = Storage.matrix(vectors.rows(0, count).transpose());
    return new WideSamples(columns, Dense.identity(vectors.rows, count), coordinates, false);
  }

  private static WideSamples inSpan(Columns columns, Dense vectors, int spare) {
    Span span = Span.of(vectors, vectors.columns - 1, spare);
    if ((long) span.basis().columns + spare >= columns.count()) {
      return new WideSamples(columns, null, Storage.matrix(vectors.transpose()), true);
    }
    int rank = span.basis().columns;
    Dense coordinates = new Dense(vectors.columns, rank + spare);
    coordinates.columns(0, rank).set(span.coordinates(vectors));
    span.extend(spare);
    return new WideSamples(columns, span.basis(), Storage.matrix(coordinates), true);
  }

  Side side(List<String> labels) {
    if (basis == null && coordinates.columns() > Math.max(NARROW, 2L * coordinates.rows())) {
      return new Side(columns, null, Summary.factored(coordinates, labels), remarks());
    }
    Moments moments = new Moments(coordinates.columns()).add(coordinates, labels);
    return new Side(columns, basis, moments.summary(), remarks());
  }

  private List<String> remarks() {
    String name = columns.schema.name();
    int order = coordinates.columns();
    if (!complete) {
      return List.of(
          "%s: time ran out, so only its first %d columns were used".formatted(name, order));
    }
    return basis == null
        ? List.of()
        : List.of(
            "%s has %d samples for %d columns, so it was fitted in %d dimensions that span the samples"
                .formatted(name, coordinates.rows(), columns.total(), order));
  }

  private static Dense meanOf(Dense rows) {
    Dense mean = new Dense(1, rows.columns);
    for (int i = 0; i < rows.rows; i++) {
      mean.add(1.0 / rows.rows, rows.rows(i, i + 1));
    }
    return mean;
  }

  /** Subtracts a row from all rows, and returns it. */
  private static Dense subtract(Dense rows, Dense row) {
    for (int i = 0; i < rows.rows; i++) {
      rows.rows(i, i + 1).add(-1, row);
    }
    return row;
  }
}
