package org.stiefel.kernel;

import java.util.List;

/**
 * Householder's reduction of a Hermitian matrix to a real tridiagonal one: A = QDTDᴴQᴴ, where the
 * diagonal D holds the phases that make T real.
 *
 * <p>A reflector I − uuᴴ changes the matrix by −uwᴴ − wuᴴ. As in {@link Tridiagonalization}, these
 * changes are saved up over a panel of columns and made by one product.
 */
final class HermitianReduction {
  /** Columns in a panel. More make the updates faster, and the corrections within it slower. */
  private static final int PANEL = 16;

  /** Reflectors that are applied together. */
  private static final int BLOCK = 48;

  /** In a matrix scaled to 1, a shorter column counts as zero: its squares could underflow. */
  private static final double NEGLIGIBLE = 1e-100;

  /** The diagonal of T. */
  final double[] diagonal;

  /** Entry i couples i and i + 1. */
  final double[] off;

  private final int n;

  /** The remaining matrix in full, and to its left the finished reflectors. */
  private final Dense a;

  /** The diagonal of D, as a column. */
  private final Dense phases;

  /** The saved changes, as columns u, w, u, w and so on. */
  private final Dense saved;

  /** The same columns as w, u, w, u. */
  private final Dense swapped;

  private int savedColumns;

  /** Copies the lower triangle of A, times {@code factor}. */
  HermitianReduction(Dense lower, double factor) {
    n = lower.rows;
    a = lower.transpose().mirrorUpper().scale(factor);
    diagonal = new double[n];
    off = new double[n];
    phases = Field.COMPLEX.identity(n, 1);
    saved = Field.COMPLEX.zeros(n, 2 * PANEL);
    swapped = saved.zerosLike();
  }

  void run(Interruption interruption) {
    for (int j = 0; j < n; j++) {
      interruption.poll();
      reduceColumn(j);
      if (savedColumns == saved.columns) {
        Dense rest = a.window(j + 1, j + 1, n - j - 1, n - j - 1);
        Products.multiply(-1, below(saved, j + 1), below(swapped, j + 1).transpose(), 1, rest);
        savedColumns = 0;
      }
    }
  }

  private Dense below(Dense changes, int top) {
    return changes.window(top, 0, n - top, savedColumns);
  }

  private void reduceColumn(int j) {
    Dense column = a.window(j, j, 1, n - j).transpose();
    Products.multiply(
        -1, below(saved, j), swapped.window(j, 0, 1, savedColumns).transpose(), 1, column);
    diagonal[j] = column.real(0, 0);
    a.window(0, j, j + 1, 1).clear();
    if (j + 1 == n) {
      return;
    }
    Dense u = column.rows(1, n - j);
    formReflector(u, j);
    a.window(j + 1, j, u.rows, 1).set(u);
    Dense w = a.window(j + 1, j + 1, u.rows, u.rows).times(u);
    Products.multiply(-1, below(saved, j + 1), below(swapped, j + 1).transposeTimes(u), 1, w);
    w.add(-0.5 * w.dot(u), u);
    for (Dense change : List.of(u, w)) {
      saved.window(j + 1, savedColumns, u.rows, 1).set(change);
      swapped.window(j + 1, savedColumns ^ 1, u.rows, 1).set(change);
      savedColumns++;
    }
  }

  /** Overwrites x with the u that reflects it onto its first entry, and notes that entry. */
  private void formReflector(Dense x, int j) {
    double norm = Math.sqrt(x.dot(x));
    double first = x.modulus(0, 0);
    boolean hasPhase = first >= NEGLIGIBLE * NEGLIGIBLE;
    double cosine = hasPhase ? x.real(0, 0) / first : 1;
    double sine = hasPhase ? x.imaginary(0, 0) / first : 0;
    // The image is −phase · norm. Dividing by the modulus keeps the rounding of D from growing.
    double before = phases.modulus(j, 0);
    phases.rows(j + 1, j + 2).set(phases.rows(j, j + 1));
    Rows.scale(phases, j + 1, -cosine / before, -sine / before, 0);
    if (norm < NEGLIGIBLE) {
      x.clear();
      return;
    }
    off[j] = norm;
    x.set(0, 0, cosine * (first + norm), sine * (first + norm));
    x.scale(1 / Math.sqrt(norm * (norm + first)));
  }

  /** Returns QDZ, the eigenvectors of A for those of T. */
  Dense carryBack(Dense z, Interruption interruption) {
    Dense x = z.in(Field.COMPLEX);
    for (int i = 0; i < n; i++) {
      Rows.scale(x, i, phases.real(i, 0), phases.imaginary(i, 0), 0);
    }
    for (int from = (n - 1) / BLOCK * BLOCK; from >= 0; from -= BLOCK) {
      interruption.poll();
      Dense v = a.window(from, from, n - from, Math.min(BLOCK, n - from));
      // The block's product is I − VTVᴴ, where T⁻¹ is the upper triangle of VᴴV with a unit
      // diagonal.
      Dense gram = Products.gram(v);
      for (int i = 0; i < gram.rows; i++) {
        gram.set(i, i, 1, 0);
      }
      Dense overlap = v.transposeTimes(x.rows(from, n));
      Triangular.solve(gram, overlap, false, true, interruption);
      Products.multiply(-1, v, overlap, 1, x.rows(from, n));
    }
    return x;
  }
}
