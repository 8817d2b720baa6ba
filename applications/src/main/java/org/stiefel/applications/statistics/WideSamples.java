package org.stiefel.applications.statistics;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.internal.Storage;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Products;
import org.stiefel.matrix.Matrix;

/**
 * Samples with more columns than rows, in coordinates that make them narrow.
 *
 * @param basis the basis of the coordinates, or null if the columns themselves are as few
 * @param coordinates a row for each sample, centred
 */
record WideSamples(Columns columns, @Nullable Dense basis, Matrix coordinates) {

  /** Reduces {@code rows}, which it overwrites. */
  static WideSamples of(Schema schema, Dense rows, Treatment treatment) {
    // The second centring removes the rounding error of the first, which would pass for a sample.
    Dense mean = subtract(rows, rows.rows(0, 1).copy()).add(1, subtract(rows, meanOf(rows)));
    double[] variances = new double[rows.columns];
    for (int i = 0; i < rows.rows; i++) {
      for (int j = 0; j < rows.columns; j++) {
        variances[j] += rows.get(i, j) * rows.get(i, j) / rows.rows;
      }
    }
    Columns columns = new Columns(schema, mean.data, variances, treatment);
    Dense vectors = (columns.changeNothing() ? rows : columns.pick(rows)).transpose();
    Span span = Span.of(vectors, rows.rows - 1, treatment.spare());
    if ((long) span.basis().columns + treatment.spare() >= columns.count()) {
      return new WideSamples(columns, null, Storage.matrix(vectors.transpose()));
    }
    int rank = span.basis().columns;
    Dense coordinates = new Dense(rows.rows, rank + treatment.spare());
    Products.multiplyTransposed(1, vectors, span.basis(), 0, coordinates.columns(0, rank));
    span.extend(treatment.spare());
    return new WideSamples(columns, span.basis(), Storage.matrix(coordinates));
  }

  Side side(List<String> labels) {
    Moments moments = new Moments(coordinates.columns()).add(coordinates, labels);
    return new Side(columns, basis, moments.summary());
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
