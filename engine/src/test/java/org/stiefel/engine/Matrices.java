package org.stiefel.engine;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;

/** Seeded test matrices, and reference values that come from ojAlgo and not from the engine. */
public final class Matrices {
  private final Random random;

  public Matrices(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  public Random random() {
    return random;
  }

  public Matrix general(int rows, int columns) {
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  public Matrix symmetric(int n) {
    Matrix x = general(n, n);
    return x.plus(x.transpose()).times(1 / Math.sqrt(2 * n));
  }

  public Matrix ofRank(int n, int rank) {
    Matrix x = general(rank, n);
    return x.transposeTimes(x).times(1.0 / Math.max(1, rank));
  }

  public Matrix definite(int n) {
    return ofRank(n, 2 * n + 2);
  }

  public Matrix orthonormal(int n, int k) {
    SingularValue<Double> svd = SingularValue.R064.make();
    svd.decompose(general(n, k).toOjAlgo());
    return Matrix.of(svd.getU()).times(Matrix.of(svd.getV()).transpose());
  }

  /** A matrix with these eigenvalues and random eigenvectors. */
  public Matrix withSpectrum(int n, IntToDoubleFunction eigenvalue) {
    Matrix q = orthonormal(n, n);
    double[] values = IntStream.range(0, n).mapToDouble(eigenvalue).toArray();
    Matrix a = Matrix.of(n, n, (i, j) -> q.get(i, j) * values[j]).times(q.transpose());
    return a.plus(a.transpose()).times(0.5);
  }

  /** The Laplacian of a chain with fixed ends, to the power 1 or 2, plus shift · I. */
  public static SparseMatrix chain(int n, int power, double shift) {
    double[] stencil = power == 1 ? new double[] {2, -1} : new double[] {6, -4, 1};
    SparseMatrix.Builder builder = SparseMatrix.builder(n, n);
    for (int i = 0; i < n; i++) {
      builder.add(i, i, power == 2 && (i == 0 || i == n - 1) ? shift - 1 : shift);
      for (int j = Math.max(0, i - power); j <= Math.min(n - 1, i + power); j++) {
        builder.add(i, j, stencil[Math.abs(i - j)]);
      }
    }
    return builder.build();
  }

  /** Eigenvalue j of the chain's Laplacian, counted from 1 and from the smallest. */
  public static double chainEigenvalue(int n, int j) {
    return 4 * Math.pow(Math.sin(Math.PI * j / (2 * n + 2)), 2);
  }

  /** The five-point Laplacian on a square grid with zero boundary values. */
  public static SparseMatrix laplacian(int side) {
    SparseMatrix.Builder builder = SparseMatrix.builder(side * side, side * side);
    for (int i = 0; i < side * side; i++) {
      builder.add(i, i, 4);
      if (i % side > 0) {
        builder.add(i, i - 1, -1).add(i - 1, i, -1);
      }
      if (i >= side) {
        builder.add(i, i - side, -1).add(i - side, i, -1);
      }
    }
    return builder.build();
  }

  /** The eigenvalues of {@link #laplacian} in closed form, smallest first. */
  public static double[] laplacianEigenvalues(int side) {
    IntToDoubleFunction line = i -> 2 - 2 * Math.cos(Math.PI * (i + 1) / (side + 1));
    return IntStream.range(0, side * side)
        .mapToDouble(i -> line.applyAsDouble(i / side) + line.applyAsDouble(i % side))
        .sorted()
        .toArray();
  }

  /** The eigenvalues, largest first. */
  public static double[] eigenvalues(Matrix a) {
    double scale = Math.max(a.norm(), Double.MIN_NORMAL);
    Eigenvalue<Double> eigen = Eigenvalue.R064.make(true);
    eigen.decompose(a.plus(a.transpose()).times(0.5 / scale).toOjAlgo());
    return eigen.getEigenvalues().stream()
        .mapToDouble(z -> -z.getReal())
        .sorted()
        .map(x -> -x * scale)
        .toArray();
  }

  public static double sumOfLargest(Matrix a, int k) {
    return Arrays.stream(eigenvalues(a), 0, k).sum();
  }

  public static double nuclearNorm(Matrix d) {
    double scale = Math.max(d.norm(), Double.MIN_NORMAL);
    SingularValue<Double> svd = SingularValue.R064.make();
    svd.decompose(d.times(1 / scale).toOjAlgo());
    return scale * svd.getSingularValues().stream().mapToDouble(x -> x).sum();
  }

  /** The maximum of tr(PᵀAP) / tr(PᵀBP): the root of ρ ↦ the top k eigenvalues of A − ρB, added. */
  public static double bestTraceRatio(Matrix a, Matrix b, int k) {
    double low = a.trace() / b.trace();
    double step = Math.max(a.norm(), Double.MIN_NORMAL) / b.norm();
    while (sumOfLargest(a.minus(b.times(low + step)), k) > 0) {
      step *= 4;
    }
    for (int halving = 0; halving < 70; halving++) {
      step /= 2;
      low += sumOfLargest(a.minus(b.times(low + step)), k) > 0 ? step : 0;
    }
    return low;
  }

  /** ‖PᵀP − I‖. */
  public static double drift(Matrix p) {
    return p.transposeTimes(p).minus(Matrix.identity(p.columns())).norm();
  }
}
