package org.stiefel.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;

/**
 * Random ways to make a well-conditioned matrix look hard: rows and columns scaled over up to 12
 * decades, a shift of up to 10⁹, penalty entries, and a part that two terms have in common.
 */
final class Disguise {
  final Matrices matrices;
  final Random random;
  final int n;

  /** Entries further than this from the diagonal are zero. */
  final int band;

  private final List<String> applied = new ArrayList<>();

  Disguise(long seed, boolean mayBeLarge) {
    matrices = new Matrices(seed);
    random = matrices.random();
    int size = random.nextInt(mayBeLarge ? 20 : 17);
    n =
        size < 16
            ? 2 + random.nextInt(24)
            : size < 18 ? 65 + random.nextInt(30) : 401 + random.nextInt(100);
    band = n > 400 ? 1 + random.nextInt(3) : random.nextInt(4) == 0 && mayBeLarge ? 1 : n;
  }

  /** Whether to apply a disguise of this name, one time in so many. */
  boolean draws(String name, int times) {
    boolean drawn = random.nextInt(times) == 0;
    if (drawn) {
      applied.add(name);
    }
    return drawn;
  }

  double upTo(double decades) {
    return Math.pow(10, decades * Math.sqrt(random.nextDouble()));
  }

  /** A matrix whose eigenvalues are about 1 in size; if not definite, they have both signs. */
  Matrix plain(boolean definite) {
    Matrix coupling = matrices.general(n, Math.min(band, n));
    double[] diagonal =
        random.doubles(n, 1, 2).map(x -> definite || random.nextBoolean() ? x : -x).toArray();
    double weight = band < n ? 0.45 / band : 0.3 / Math.sqrt(n);
    return Matrix.of(
        n,
        n,
        (i, j) ->
            i == j
                ? diagonal[i]
                : Math.abs(i - j) > band
                    ? 0
                    : weight * Math.tanh(coupling.get(Math.min(i, j), Math.abs(i - j) - 1)));
  }

  /** Units for the rows: spread evenly, at random, or with a few far from the rest. */
  double[] units() {
    double range = upTo(12);
    double largest = Math.pow(range, random.nextDouble());
    int pattern = random.nextInt(4);
    applied.add(String.format(Locale.ROOT, "units %d over %.0e", pattern, range));
    IntToDoubleFunction place =
        switch (pattern) {
          case 0 -> i -> i / (n - 1.0);
          case 1 -> i -> random.nextDouble();
          case 2 -> i -> random.nextInt(n) < 2 ? 0 : 1;
          default -> i -> random.nextInt(n) < 2 ? 1 : 0;
        };
    return IntStream.range(0, n)
        .mapToDouble(i -> largest / Math.pow(range, place.applyAsDouble(i)))
        .toArray();
  }

  static Matrix scaled(Matrix a, double[] units) {
    return Matrix.of(a.rows(), a.rows(), (i, j) -> units[i] * units[j] * a.get(i, j));
  }

  /** With one or two diagonal entries raised by up to 10²⁰ times their size. */
  Matrix penalized(Matrix a) {
    double penalty = upTo(20);
    int first = random.nextInt(n);
    int second = random.nextBoolean() ? first : random.nextInt(n);
    return Matrix.of(
        n,
        n,
        (i, j) ->
            a.get(i, j)
                + (i == j && (i == first || i == second) ? penalty * Math.abs(a.get(i, i)) : 0));
  }

  /** The matrix as a user would hold it. */
  Operand stored(Matrix a) {
    if (n <= 400) {
      return a;
    }
    SparseMatrix.Builder sparse = SparseMatrix.builder(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = Math.max(0, i - band); j <= Math.min(n - 1, i + band); j++) {
        sparse.add(i, j, a.get(i, j));
      }
    }
    return sparse.build();
  }

  Precise precise(Matrix a) {
    return Precise.of(a, band);
  }

  @Override
  public String toString() {
    return "n = " + n + ", band " + band + ", " + applied;
  }
}
