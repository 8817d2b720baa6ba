package org.stiefel.engine.linear;

import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** Numbered work matrices that are allocated on first use and then reused, by one thread. */
public final class Buffers {
  private final double[][] arrays;

  public Buffers(int count) {
    arrays = new double[count][0];
  }

  /** Buffer {@code index} in this shape and field, with arbitrary contents. */
  public Dense get(int index, int rows, int columns, Field field) {
    if (arrays[index].length < (long) field.parts() * rows * columns) {
      arrays[index] = field.zeros(rows, columns).parts().data;
    }
    return field.over(rows, columns, arrays[index]);
  }

  /** Buffer {@code index} in the shape and the field of {@code model}, with arbitrary contents. */
  public Dense like(int index, Dense model) {
    return get(index, model.rows, model.columns, model.field());
  }
}
