package org.stiefel.kernel;

import java.util.SplittableRandom;

/** The real matrix [Re −Im; Im Re], whose real arithmetic is the oracle for complex arithmetic. */
final class RealForm {
  private RealForm() {}

  static Dense of(Dense z) {
    Dense form = new Dense(2 * z.rows, 2 * z.columns);
    for (int i = 0; i < z.rows; i++) {
      for (int j = 0; j < z.columns; j++) {
        form.set(i, j, z.real(i, j));
        form.set(z.rows + i, z.columns + j, z.real(i, j));
        form.set(z.rows + i, j, z.imaginary(i, j));
        form.set(i, z.columns + j, -z.imaginary(i, j));
      }
    }
    return form;
  }

  /** The largest difference between an entry of Z and that of the matrix with this real form. */
  static double distance(Dense z, Dense form) {
    return of(z).add(-1, form).maxAbs();
  }

  /** A random window within a larger matrix. */
  static Dense window(Field field, int rows, int columns, SplittableRandom random) {
    return field.random(rows + 2, columns + 3, random).window(1, 2, rows, columns);
  }
}
