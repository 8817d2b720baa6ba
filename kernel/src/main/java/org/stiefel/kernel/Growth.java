package org.stiefel.kernel;

/**
 * Decides whether the signs of a factorization without pivoting can be trusted.
 *
 * <p>The computed UᵀSU is exactly A + E, where |E| is at most a modest multiple of ε|U|ᵀ|U|. So
 * with g the diagonal of |U|ᵀ|U|, |Eᵢⱼ| is about ε√(gᵢgⱼ) at most. For a definite matrix gᵢ is
 * |aᵢᵢ|; a small pivot in an indefinite one makes it larger. Both tests here compare numbers that a
 * symmetric diagonal scaling of A changes alike.
 */
final class Growth {
  /**
   * The most by which gᵢ may exceed the scale of row i; E is then about 10⁻⁶ of that scale at
   * worst. A shift at a relative distance δ from an eigenvalue that a leading block shares, as is
   * usual on symmetric domains, gives a growth of the order of 1 / δ. The limit lets δ be 10⁻⁷,
   * with three decades for the constant.
   */
  private static final double MOST_GROWTH = 1e10;

  /** A pivot is a sum of terms whose sizes add up to gᵢ. Below this share it is only rounding. */
  private static final double LEAST_PIVOT = 4 * Math.ulp(1.0);

  private Growth() {}

  static boolean isTolerable(Csr a, Panels panels, double[][] values, Interruption interruption) {
    double[] diagonal = new double[a.rows];
    for (int i = 0; i < a.rows; i++) {
      diagonal[i] = Math.abs(a.get(i, i));
    }
    double[] squares = new double[a.rows];
    for (int panel = 0; panel < panels.count; panel++) {
      interruption.poll();
      Dense u = panels.window(values, panel);
      int parts = panels.field.parts();
      for (int i = 0, row = panels.firsts[panel]; i < panels.rows(panel); i++, row++) {
        for (int part = 0; part < parts; part++) {
          addSquares(
              u.rows(parts * i + part, parts * i + part + 1),
              i,
              panels.firsts[panel],
              panels.borders[panel],
              squares);
        }
        double pivot = u.get(parts * i, i) * u.get(parts * i, i);
        double scale = scale(a, panels.permutation[row], diagonal);
        if (!(pivot > LEAST_PIVOT * squares[row] && squares[row] <= MOST_GROWTH * scale)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Adds the squares of a stored row of U, which has its diagonal at place i. */
  private static void addSquares(Dense u, int i, int first, int[] border, double[] squares) {
    int at = u.offset;
    int rows = u.columns - border.length;
    for (int j = i; j < rows; j++) {
      squares[first + j] += u.data[at + j] * u.data[at + j];
    }
    at += rows;
    for (int j = 0; j < border.length; j++) {
      squares[border[j]] += u.data[at + j] * u.data[at + j];
    }
  }

  /**
   * The scale of row i is |aᵢᵢ|. Where that is zero, it is the least aᵢⱼ² / |aⱼⱼ| that eliminating
   * a neighbour would put there; taking the largest would hide the growth that a tiny aⱼⱼ causes.
   */
  private static double scale(Csr a, int i, double[] diagonal) {
    if (diagonal[i] > 0) {
      return diagonal[i];
    }
    double least = Double.POSITIVE_INFINITY;
    for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
      double entry = a.modulus(e);
      if (entry > 0) {
        least = Math.min(least, entry / diagonal[a.indices[e]] * entry);
      }
    }
    return Double.isFinite(least) ? least : 0;
  }
}
