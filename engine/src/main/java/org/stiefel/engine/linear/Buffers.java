package org.stiefel.engine.linear;

import org.stiefel.kernel.Dense;

/** Numbered work matrices that are allocated on first use and then reused, by one thread. */
public final class Buffers {
  private final double[][] arrays;

  public Buffers(int count) {
    arrays = new double[count][0];
  }

  /** Buffer {@code index} in this shape, with arbitrary contents. */
  public Dense get(int index, int rows, int columns) {
    if (arrays[index].length < (long) rows * columns) {
      arrays[index] = new Dense(rows, columns).data;
    }
    return new Dense(rows, columns, arrays[index]);
  }

  /** Buffer {@code index} in the shape of {@code model}, with arbitrary contents. */
  public Dense like(int index, Dense model) {
    return get(index, model.rows, model.columns);
  }
}
