package org.stiefel.spark;

import java.io.Serializable;
import org.stiefel.matrix.Matrix;

/** The columns from one index up to, but without, another. */
record Range(int from, int to) implements Serializable {
  int size() {
    return to - from;
  }

  boolean contains(int column) {
    return from <= column && column < to;
  }

  Matrix of(Matrix rows) {
    return rows.columns(from, to);
  }
}
