package org.stiefel.engine;

import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;
import org.stiefel.matrix.Matrix;

/** A symmetric matrix in double-double arithmetic, whose 32 digits make it the tests' truth. */
final class Precise {
  private static final int SWEEPS = 40;

  private final DD[][] entries;
  private final int n;

  /** Entries further than this from the diagonal are zero. */
  private final int band;

  private Precise(int n, int band, BiFunction<Integer, Integer, DD> entry) {
    this.n = n;
    this.band = band;
    entries = new DD[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = Math.max(0, i - band); j <= Math.min(n - 1, i + band); j++) {
        entries[i][j] = entry.apply(i, j);
      }
    }
  }

  static Precise of(Matrix a, int band) {
    return new Precise(a.rows(), band, (i, j) -> DD.of(a.get(i, j)));
  }

  /** Returns this + weight · other. */
  Precise plus(double weight, Precise other) {
    return new Precise(n, band, (i, j) -> entries[i][j].add(other.entries[i][j].multiply(weight)));
  }

  /** Returns tr(PᵀAP). */
  DD form(Matrix p) {
    DD sum = DD.ZERO;
    for (int i = 0; i < n; i++) {
      for (int j = Math.max(0, i - band); j <= Math.min(n - 1, i + band); j++) {
        for (int c = 0; c < p.columns(); c++) {
          sum = sum.add(entries[i][j].multiply(DD.ofProduct(p.get(i, c), p.get(j, c))));
        }
      }
    }
    return sum;
  }

  /** The number of positive eigenvalues, by Sylvester's law of inertia. */
  int positives() {
    DD[][] a = plus(0, this).entries;
    int count = 0;
    for (int p = 0; p < n; p++) {
      count += a[p][p].hi() > 0 ? 1 : 0;
      for (int i = p + 1; i <= Math.min(n - 1, p + band); i++) {
        DD factor = a[i][p].divide(a[p][p]);
        for (int j = p + 1; j <= i; j++) {
          a[i][j] = a[i][j].subtract(factor.multiply(a[j][p]));
        }
      }
    }
    return count;
  }

  /** The sum of the k largest eigenvalues of a full matrix, by Jacobi's method. */
  double sumOfLargest(int k) {
    DD[][] a = plus(0, this).entries;
    boolean rotated = true;
    for (int sweep = 0; sweep < SWEEPS && rotated; sweep++) {
      rotated = false;
      for (int p = 0; p < n; p++) {
        for (int q = p + 1; q < n; q++) {
          rotated |= annihilate(a, p, q);
        }
      }
    }
    return IntStream.range(0, n)
        .mapToObj(i -> a[i][i])
        .sorted(Comparator.comparingDouble(value -> -value.hi()))
        .limit(k)
        .reduce(DD.ZERO, DD::add)
        .doubleValue();
  }

  private boolean annihilate(DD[][] a, int p, int q) {
    if (Math.abs(a[p][q].hi()) <= 1e-20 * Math.sqrt(Math.abs(a[p][p].hi() * a[q][q].hi()))) {
      return false;
    }
    double zeta = a[q][q].subtract(a[p][p]).doubleValue() / (2 * a[p][q].hi());
    DD tangent = DD.of(Math.copySign(1, zeta) / (Math.abs(zeta) + Math.hypot(1, zeta)));
    DD cosine = tangent.square().add(1).sqrt().reciprocal();
    DD sine = cosine.multiply(tangent);
    for (DD[] row : a) {
      DD first = row[p];
      row[p] = cosine.multiply(first).subtract(sine.multiply(row[q]));
      row[q] = sine.multiply(first).add(cosine.multiply(row[q]));
    }
    for (int j = 0; j < n; j++) {
      DD first = a[p][j];
      a[p][j] = cosine.multiply(first).subtract(sine.multiply(a[q][j]));
      a[q][j] = sine.multiply(first).add(cosine.multiply(a[q][j]));
    }
    return true;
  }
}
