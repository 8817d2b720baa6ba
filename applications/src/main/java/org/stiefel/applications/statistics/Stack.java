package org.stiefel.applications.statistics;

import java.util.List;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/** Matrices of one width, one above the other. */
public final class Stack {
  private Stack() {}

  /** Returns the parts, of which there is at least one, as one matrix. */
  public static Matrix of(List<Matrix> parts) {
    return Storage.matrix(dense(parts, parts.get(0).columns()));
  }

  /** Copies any number of parts of this width into new storage. */
  public static Dense dense(List<Matrix> parts, int columns) {
    Dense whole = new Dense(parts.stream().mapToInt(Matrix::rows).sum(), columns);
    int top = 0;
    for (Matrix part : parts) {
      whole.rows(top, top + part.rows()).set(Storage.dense(part));
      top += part.rows();
    }
    return whole;
  }
}
