package org.stiefel.applications.statistics;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Products;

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

  /** A direction whose variance is within this factor of the rounding's has no other. */
  private static final double MARGIN = 4;

  /**
   * A relation that holds only to the rounding counts if all other directions vary this much more.
   */
  private static final double GAP = 25;

  /**
   * A variable that owes this share of its variance to rounding has few values, and they count as
   * exact.
   */
  private static final double COARSE = 1e-4;

  /** Pivots between two updates of the whole matrix, so that those run as matrix products. */
  private static final int PANEL = 48;

  /** The variables that are in some relation, in ascending order. */
  final int[] related;

  /** Variables that are independent, and from which the others follow, in ascending order. */
  final int[] parts;

  final Dense basis;

  private Dependence(int[] related, int[] parts, Dense basis) {
    this.parts = parts;
    this.related = related;
    this.basis = basis;
  }

  /**
   * The relations in a formed covariance, if there are any. An interruption may stop it.
   *
   * @param rounding for each variable, the share of its variance that comes from its being rounded
   */
  static Optional<Dependence> in(Covariance covariance, double[] rounding) {
    Dense correlations = covariance.correlations();
    if (Cholesky.overwrite(lowered(correlations, rounding, MARGIN)).isPresent()) {
      return Optional.empty();
    }
    boolean[] rough = independent(lowered(correlations, rounding, MARGIN));
    // Where variances fall off smoothly to the rounding, as in spectra, no relation stands out.
    boolean standsOut =
        Arrays.stream(rounding).allMatch(share -> share == 0)
            || count(rough) == count(independent(lowered(correlations, rounding, GAP * MARGIN)));
    boolean[] free = standsOut ? rough : independent(Covariance.lowered(correlations));
    int[] parts = IntStream.range(0, free.length).filter(j -> free[j]).toArray();
    int[] derived = IntStream.range(0, free.length).filter(j -> !free[j]).toArray();
    double[] deviations = covariance.variances().map(Math::sqrt).toRowMajor();
    if (derived.length == 0) {
      return Optional.empty();
    }
    Dense cross = entries(correlations, parts, derived);
    return Cholesky.overwrite(entries(correlations, parts, parts))
        .map(factor -> of(parts, derived, cleared(factor.solve(cross.copy()), cross), deviations));
  }

  /** A copy that is definite only if every direction varies by more than this many roundings. */
  private static Dense lowered(Dense correlations, double[] rounding, double times) {
    Dense lowered = Covariance.lowered(correlations);
    for (int j = 0; j < rounding.length; j++) {
      lowered.increment(j, j, rounding[j] < COARSE ? -times * rounding[j] : 0);
    }
    return lowered;
  }

  private static long count(boolean[] chosen) {
    return IntStream.range(0, chosen.length).filter(j -> chosen[j]).count();
  }

  /**
   * Zeroes the weights that are slight, or no larger than what their relation leaves unexplained.
   */
  private static Dense cleared(Dense weights, Dense correlations) {
    for (int j = 0; j < weights.columns; j++) {
      Dense relation = weights.columns(j, j + 1);
      double least =
          Math.sqrt(Math.max(SLIGHT * SLIGHT, 1 - relation.dot(correlations.columns(j, j + 1))));
      relation.map(weight -> Math.abs(weight) < least ? 0 : weight);
    }
    return weights;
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
    return new Dependence(related, parts, basis);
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
