package org.stiefel.engine;

import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.ComplexSparseMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;

/** Seeded complex test matrices, and the real forms whose real arithmetic is their oracle. */
public final class ComplexMatrices {
  private final Matrices real;

  public ComplexMatrices(Matrices real) {
    this.real = real;
  }

  public ComplexMatrix general(int rows, int columns) {
    return ComplexMatrix.of(real.general(rows, columns), real.general(rows, columns))
        .times(Math.sqrt(0.5));
  }

  public ComplexMatrix hermitian(int n) {
    return twisted(real.symmetric(n));
  }

  public ComplexMatrix definite(int n) {
    return twisted(real.definite(n));
  }

  /** Real orthonormal columns between two matrices of random phases. */
  public ComplexMatrix orthonormal(int n, int k) {
    return real.orthonormal(n, n)
        .toComplex()
        .times(phases(n))
        .times(real.orthonormal(n, k).toComplex())
        .times(phases(k));
  }

  private ComplexMatrix phases(int n) {
    double[] angles = real.random().doubles(n, 0, 2 * Math.PI).toArray();
    return ComplexMatrix.of(
        Matrix.of(n, n, (i, j) -> i == j ? Math.cos(angles[i]) : 0),
        Matrix.of(n, n, (i, j) -> i == j ? Math.sin(angles[i]) : 0));
  }

  /** A Hermitian matrix with the eigenvalues of a symmetric one. */
  public ComplexMatrix twisted(Matrix a) {
    ComplexMatrix u = orthonormal(a.rows(), a.rows());
    ComplexMatrix product = u.times(a.toComplex()).times(u.adjoint());
    return product.plus(product.adjoint()).times(0.5);
  }

  /** ΦAΦᴴ for the phases Φ = diag(exp(i·j²)), which keep the pattern and the eigenvalues. */
  public static ComplexSparseMatrix gauged(SparseMatrix a) {
    SparseMatrix.Builder real = SparseMatrix.builder(a.rows(), a.columns());
    SparseMatrix.Builder imaginary = SparseMatrix.builder(a.rows(), a.columns());
    a.forEach(
        (i, j, value) -> {
          double angle = (double) i * i - (double) j * j;
          real.add(i, j, value * Math.cos(angle));
          imaginary.add(i, j, value * Math.sin(angle));
        });
    return ComplexSparseMatrix.of(real.build(), imaginary.build());
  }

  /** [Re −Im; Im Re]. It has each eigenvalue and singular value twice. */
  public static Matrix realForm(ComplexMatrix z) {
    int m = z.rows();
    int n = z.columns();
    return Matrix.of(
        2 * m,
        2 * n,
        (i, j) ->
            i / m == j / n ? z.real(i % m, j % n) : (i / m - j / n) * z.imaginary(i % m, j % n));
  }

  /** ‖PᴴP − I‖. */
  public static double drift(ComplexMatrix p) {
    return Matrices.drift(realForm(p));
  }
}
