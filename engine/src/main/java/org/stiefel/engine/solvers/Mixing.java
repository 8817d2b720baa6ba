package org.stiefel.engine.solvers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.Direction;
import org.stiefel.solver.LinearMap;

/**
 * The latest matrices Hᵢ with their residuals rᵢ, and the combination Σ cᵢHᵢ with Σ cᵢ = 1 for
 * which Σ cᵢrᵢ is least.
 *
 * <p>Pulay's residual is the commutator of H and PPᵀ. Each P is aligned to the one before, so HP −
 * PΛ has the same inner products to first order, and is only n×k.
 */
final class Mixing {
  /** A difference of residuals that keeps less than this share of its length is dependent. */
  private static final double DEPENDENT = 1e-6;

  private final Ascent ascent;

  /** The latest first. */
  private final List<Entry> entries = new ArrayList<>();

  private record Entry(LinearMap matrix, Direction residual) {}

  Mixing(Ascent ascent) {
    this.ascent = ascent;
  }

  void add(LinearMap matrix, Direction residual) {
    entries.add(0, new Entry(matrix, ascent.newDirection().set(residual)));
    forgetFrom(ascent.tuning().scf().pulayDepth());
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  void clear() {
    entries.clear();
  }

  private void forgetFrom(int index) {
    entries.subList(Math.min(index, entries.size()), entries.size()).clear();
  }

  LinearMap best() {
    double[] weights = weights();
    LinearMap sum = entries.get(0).matrix;
    for (int j = 0; j < weights.length; j++) {
      double keep = j == 0 ? 1 - Arrays.stream(weights).sum() : 1;
      sum = sum.combine(keep, weights[j], entries.get(j + 1).matrix);
    }
    return sum;
  }

  /**
   * The γ that minimizes ‖r₀ + Σ γⱼ(rⱼ − r₀)‖, by a Gram–Schmidt QR factorization of the
   * differences. The entries from the first dependent one on are forgotten.
   */
  private double[] weights() {
    Direction latest = entries.get(0).residual;
    List<Direction> q = new ArrayList<>();
    double[][] r = new double[entries.size()][entries.size()];
    for (int j = 0; j + 1 < entries.size(); j++) {
      Direction column = ascent.newDirection().set(entries.get(j + 1).residual).add(-1, latest);
      double length = column.norm();
      for (int i = 0; i < j; i++) {
        r[i][j] = q.get(i).dot(column);
        column.add(-r[i][j], q.get(i));
      }
      r[j][j] = column.norm();
      if (r[j][j] > DEPENDENT * length) {
        q.add(column.combine(0, 1 / r[j][j], column));
      } else {
        forgetFrom(j + 1);
      }
    }
    double[] weights = new double[q.size()];
    for (int i = weights.length - 1; i >= 0; i--) {
      double sum = -q.get(i).dot(latest);
      for (int j = i + 1; j < weights.length; j++) {
        sum -= r[i][j] * weights[j];
      }
      weights[i] = sum / r[i][i];
    }
    return weights;
  }
}
