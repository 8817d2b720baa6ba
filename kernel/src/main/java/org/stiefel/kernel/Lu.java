package org.stiefel.kernel;

import java.util.Optional;
import java.util.stream.IntStream;

/** The factorization ΠA = LU of a square matrix, with the rows exchanged for the largest pivots. */
public final class Lu {
  /** U, and below its diagonal L without its ones. */
  private final Dense factors;

  /** The row that was exchanged with each row, in turn. */
  private final int[] exchanges;

  private Lu(Dense factors, int[] exchanges) {
    this.factors = factors;
    this.exchanges = exchanges;
  }

  /** Factors a copy of {@code a}; empty if a pivot is zero or not finite. */
  public static Optional<Lu> of(Dense a) {
    Dense lu = a.copy();
    int n = a.rows;
    int[] exchanges = new int[n];
    for (int j = 0; j < n; j++) {
      exchanges[j] = j;
      for (int i = j + 1; i < n; i++) {
        exchanges[j] = lu.modulus(i, j) > lu.modulus(exchanges[j], j) ? i : exchanges[j];
      }
      Rows.exchange(lu, j, exchanges[j]);
      double size = lu.modulus(j, j);
      if (size == 0 || !Double.isFinite(size)) {
        return Optional.empty();
      }
      double cosine = lu.real(j, j) / size;
      double sine = lu.imaginary(j, j) / size;
      for (int i = j + 1; i < n; i++) {
        double real = (lu.real(i, j) * cosine + lu.imaginary(i, j) * sine) / size;
        double imaginary = (lu.imaginary(i, j) * cosine - lu.real(i, j) * sine) / size;
        lu.set(i, j, real, imaginary);
        Rows.subtract(lu, i, real, imaginary, j, j + 1);
      }
    }
    return Optional.of(new Lu(lu, exchanges));
  }

  /** The argument of the determinant, from −π to π; for a real matrix exactly 0 or ±π. */
  public double argument() {
    double sum = 0;
    for (int j = 0; j < exchanges.length; j++) {
      sum += exchanges[j] == j ? 0 : Math.PI;
      sum =
          Math.IEEEremainder(sum, 2 * Math.PI)
              + Math.atan2(factors.imaginary(j, j), factors.real(j, j));
      sum = Math.IEEEremainder(sum, 2 * Math.PI);
    }
    return sum;
  }

  /** The sign of a real determinant, ±1. */
  public int sign() {
    return Math.cos(argument()) > 0 ? 1 : -1;
  }

  /** The sizes of the diagonal entries of U. */
  public double[] pivots() {
    return IntStream.range(0, factors.rows).mapToDouble(j -> factors.modulus(j, j)).toArray();
  }

  /** Overwrites B, which has the field of A, with A⁻¹B. */
  public Dense solve(Dense b) {
    int n = factors.rows;
    for (int i = 0; i < n; i++) {
      Rows.exchange(b, i, exchanges[i]);
      for (int j = 0; j < i; j++) {
        Rows.subtract(b, i, factors.real(i, j), factors.imaginary(i, j), j, 0);
      }
    }
    for (int i = n - 1; i >= 0; i--) {
      for (int j = i + 1; j < n; j++) {
        Rows.subtract(b, i, factors.real(i, j), factors.imaginary(i, j), j, 0);
      }
      double size = factors.modulus(i, i);
      Rows.scale(b, i, factors.real(i, i) / size / size, -factors.imaginary(i, i) / size / size, 0);
    }
    return b;
  }
}
