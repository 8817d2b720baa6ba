package org.stiefel.applications.statistics;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.stiefel.internal.kernel.Cholesky;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Interruption;
import org.stiefel.internal.kernel.Products;

/**
 * The linear relations among variables, such as a total beside its parts, and an orthonormal basis
 * of the directions that they leave. Relations are found among the correlations, so units do not
 * matter. A variable that is in no relation is a column of the basis as it stands.
 */
final class Dependence {
  /**
   * A variable whose coefficient is below this, in standard deviations, is left out of a relation.
   * Its part could be told from the others only by a difference that costs half of the digits.
   */
  private static final double SLIGHT = 1e-4;

  /** Pivots between two updates of the whole matrix, so that those run as matrix products. */
  private static final int PANEL = 48;

  /** The variables that are in some relation, in ascending order. */
  final int[] related;

  final Dense basis;

  private Dependence(int[] related, Dense basis) {
    this.related = related;
    this.basis = basis;
  }

  /** The relations in a formed covariance, if there are any. An interruption may stop it. */
  static Optional<Dependence> in(Covariance covariance) {
    Dense correlations = covariance.correlations();
    if (Cholesky.overwrite(Covariance.lowered(correlations)).isPresent()) {
      return Optional.empty();
    }
    boolean[] free = independent(Covariance.lowered(correlations));
    int[] parts = IntStream.range(0, free.length).filter(j -> free[j]).toArray();
    int[] derived = IntStream.range(0, free.length).filter(j -> !free[j]).toArray();
    double[] deviations = covariance.variances().map(Math::sqrt).toRowMajor();
    return Cholesky.overwrite(entries(correlations, parts, parts))
        .filter(factor -> derived.length > 0)
        .map(factor -> factor.solve(entries(correlations, parts, derived)))
        .map(
            weights ->
                of(parts, derived, weights.map(w -> Math.abs(w) < SLIGHT ? 0 : w), deviations));
  }

  /**
   * Cholesky's method with pivoting, on the upper triangle: which variables get a positive pivot.
   */
  private static boolean[] independent(Dense rest) {
    int n = rest.rows;
    Interruption interruption = Interruption.forWork(Math.pow(n, 3) / 2);
    boolean[] chosen = new boolean[n];
    double[] pivots = rest.diagonal();
    Dense panel = new Dense(PANEL, n);
    int used = 0;
    for (int p = largest(pivots); pivots[p] > 0; p = largest(pivots)) {
      Dense row = panel.rows(used, used + 1);
      for (int j = 0; j < n; j++) {
        row.set(0, j, chosen[j] ? 0 : rest.get(Math.min(j, p), Math.max(j, p)));
      }
      Products.multiplyTransposed(-1, panel.window(0, p, used, 1), panel.rows(0, used), 1, row);
      double root = Math.sqrt(pivots[p]);
      chosen[p] = true;
      for (int j = 0; j < n; j++) {
        double entry = chosen[j] ? 0 : row.get(0, j) / root;
        row.set(0, j, entry);
        pivots[j] = chosen[j] ? 0 : pivots[j] - entry * entry;
      }
      if (++used == PANEL) {
        interruption.poll();
        Products.addGramUpper(-1, panel, rest);
        used = 0;
      }
    }
    return chosen;
  }

  private static int largest(double[] values) {
    int best = 0;
    for (int j = 1; j < values.length; j++) {
      best = values[j] > values[best] ? j : best;
    }
    return best;
  }

  /** From standardized variables for which derived = parts · weights. */
  private static Dependence of(int[] parts, int[] derived, Dense weights, double[] deviations) {
    int[] bound =
        IntStream.range(0, parts.length).filter(i -> weights.rows(i, i + 1).maxAbs() > 0).toArray();
    int[] related =
        IntStream.concat(Arrays.stream(bound).map(i -> parts[i]), Arrays.stream(derived))
            .sorted()
            .toArray();
    // Column c says how all variables move when part c moves by its standard deviation.
    Dense moves = new Dense(deviations.length, bound.length);
    for (int c = 0; c < bound.length; c++) {
      moves.set(parts[bound[c]], c, deviations[parts[bound[c]]]);
      for (int j = 0; j < derived.length; j++) {
        moves.set(derived[j], c, weights.get(bound[c], j) * deviations[derived[j]]);
      }
    }
    Dense span = Span.basisOf(moves);
    int[] unrelated =
        Arrays.stream(parts).filter(j -> Arrays.binarySearch(related, j) < 0).toArray();
    Dense basis = new Dense(deviations.length, unrelated.length + span.columns);
    for (int c = 0; c < unrelated.length; c++) {
      basis.set(unrelated[c], c, 1);
    }
    basis.columns(unrelated.length, basis.columns).set(span);
    return new Dependence(related, basis);
  }

  private static Dense entries(Dense matrix, int[] rows, int[] columns) {
    Dense picked = new Dense(rows.length, columns.length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        picked.set(i, j, matrix.get(rows[i], columns[j]));
      }
    }
    return picked;
  }
}
