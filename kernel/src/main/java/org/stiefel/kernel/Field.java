package org.stiefel.kernel;

import java.util.SplittableRandom;

/** The numbers that a matrix holds. */
public enum Field {
  REAL,
  COMPLEX;

  /** The doubles in one entry. */
  public int parts() {
    return this == REAL ? 1 : 2;
  }

  /** The field that holds both this one and another. */
  public Field with(Field other) {
    return this == REAL ? other : this;
  }

  public Dense zeros(int rows, int columns) {
    return over(rows, columns, new double[Dense.length(rows, columns, this)]);
  }

  /** The first columns of the identity matrix. */
  public Dense identity(int rows, int columns) {
    return zeros(rows, columns).addDiagonal(1);
  }

  /** Independent entries with uniform parts, the mean 0 and the variance 1/3. */
  public Dense random(int rows, int columns, SplittableRandom random) {
    Dense result = zeros(rows, columns);
    double[] parts = result.parts().data;
    double bound = Math.sqrt(1.0 / parts());
    for (int i = 0; i < parts.length; i++) {
      parts[i] = bound * (2 * random.nextDouble() - 1);
    }
    return result;
  }

  /** A matrix over the parts in {@code data}, which is not copied. */
  public Dense over(int rows, int columns, double[] data) {
    return ofParts(new Dense(rows, parts() * columns, data));
  }

  /** The matrix whose {@link Dense#parts} are these. */
  public Dense ofParts(Dense parts) {
    return this == REAL ? parts : new Dense(parts);
  }
}
