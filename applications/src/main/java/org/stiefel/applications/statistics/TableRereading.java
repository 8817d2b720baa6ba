package org.stiefel.applications.statistics;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.kernel.Interruption;
import org.stiefel.matrix.Matrix;

/** Reads a table again: x's columns, and then either y's or a label. */
record TableRereading(Table table) implements Rereading {
  @Override
  public Matrix factor(Pair pair, @Nullable Matrix basis) {
    int n = pair.x().schema().columns().size();
    int width = basis == null ? pair.x().order() : basis.columns();
    double[] sample = new double[width + pair.y().order()];
    Triangle triangle = new Triangle(sample.length);
    Interruption interruption = Interruption.forWork(Double.POSITIVE_INFINITY);
    long count = 0;
    try (Table.Cursor cursor = table.open()) {
      for (Batch batch = cursor.next(); batch != null; batch = cursor.next()) {
        interruption.poll();
        Matrix all = centred(pair.x(), batch.values().columns(0, n));
        Matrix x = basis == null ? all : all.times(basis);
        Matrix y = centred(pair.y(), targets(batch, n, pair.y().schema().columns()));
        for (int i = 0; i < x.rows(); i++) {
          for (int j = 0; j < sample.length; j++) {
            sample[j] = j < width ? x.get(i, j) : y.get(i, j - width);
          }
          triangle.add(sample);
        }
        count += x.rows();
      }
    }
    if (count != pair.x().summary().count()) {
      throw new InvalidInputException(
          "%s had %d samples, but %d when it was read again; it must not change during the fit"
              .formatted(table.name(), pair.x().summary().count(), count));
    }
    return triangle.factor();
  }

  private Matrix targets(Batch batch, int from, List<String> names) {
    Matrix values = batch.values();
    List<String> labels = batch.labels();
    return table.hasLabels()
        ? Matrix.of(
            values.rows(), names.size(), (i, c) -> names.get(c).equals(labels.get(i)) ? 1 : 0)
        : values.columns(from, values.columns());
  }

  private static Matrix centred(Side side, Matrix rows) {
    double[] mean = side.mean();
    return side.variables(Matrix.of(rows.rows(), mean.length, (i, j) -> rows.get(i, j) - mean[j]));
  }
}
