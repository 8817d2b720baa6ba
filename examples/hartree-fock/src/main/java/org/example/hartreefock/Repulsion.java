package org.example.hartreefock;

import java.util.Arrays;
import org.stiefel.InvalidInputException;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.NdArray;

/** The two-electron integrals (pq|rs) of n real basis functions. Immutable: threads share it. */
final class Repulsion {
  /** Integrals that should be equal may differ by this share of the largest one. */
  private static final double ROUNDING = 1e-10;

  private final int n;
  private final double[] integrals;

  Repulsion(NdArray eri) {
    int[] shape = eri.shape();
    if (shape.length != 4 || Arrays.stream(shape).anyMatch(length -> length != shape[0])) {
      throw new InvalidInputException(
          "eri has the shape "
              + Arrays.toString(shape)
              + ", but must be n×n×n×n; save all of (pq|rs), unpacked");
    }
    n = shape[0];
    integrals = eri.toRowMajor();
    requireChemistsOrder();
  }

  private double at(int p, int q, int r, int s) {
    return integrals[((p * n + q) * n + r) * n + s];
  }

  /** The gradient rests on (pq|rs) = (qp|rs) = (rs|pq). Physicists' order lacks the first. */
  private void requireChemistsOrder() {
    double allowed = ROUNDING * Arrays.stream(integrals).map(Math::abs).max().orElse(0);
    for (int p = 0; p < n; p++) {
      for (int q = 0; q < n; q++) {
        for (int r = 0; r < n; r++) {
          for (int s = 0; s < n; s++) {
            double value = at(p, q, r, s);
            if (Math.abs(value - at(q, p, r, s)) > allowed
                || Math.abs(value - at(r, s, p, q)) > allowed) {
              throw new InvalidInputException(
                  "eri lacks the symmetry (pq|rs) = (qp|rs) = (rs|pq) at "
                      + Arrays.toString(new int[] {p + 1, q + 1, r + 1, s + 1})
                      + ", counting from 1; give every integral, in chemists' order");
            }
          }
        }
      }
    }
  }

  /** G = 2J − K, for the density PPᵀ of these orbitals. */
  Matrix twoElectron(Matrix orbitals) {
    // An atom learns the size of P only from its cores, so this cannot be checked in bind.
    if (orbitals.rows() != n) {
      throw new InvalidInputException(
          "eri is for "
              + n
              + " basis functions, but the orbitals have "
              + orbitals.rows()
              + " coefficients; give h and eri in the same basis");
    }
    double[][] density = orbitals.times(orbitals.transpose()).toArray();
    double[][] g = new double[n][n];
    for (int p = 0; p < n; p++) {
      for (int q = 0; q <= p; q++) {
        double sum = 0;
        for (int r = 0; r < n; r++) {
          for (int s = 0; s < n; s++) {
            sum += density[r][s] * (2 * at(p, q, r, s) - at(p, r, q, s));
          }
        }
        g[p][q] = sum;
        g[q][p] = sum;
      }
    }
    return Matrix.of(g);
  }
}
