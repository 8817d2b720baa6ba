package org.stiefel.engine.nonsmooth;

import java.util.Optional;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.precondition.QuadraticPart;
import org.stiefel.engine.precondition.TangentPreconditioner;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;

/**
 * The preconditioner for penalties on whole rows beside ill-conditioned stored matrices: the
 * inverse of their quadratic part plus the penalties' curvature, which is the same for all columns.
 * It takes a dense factorization at every step.
 */
final class RowFactor {
  /** A run turns to it once it has cost as much as so many factorizations, which it will need. */
  private static final int FACTORS = 50;

  /** The factor by which the shift grows until the sum is definite. */
  private static final double GROWTH = 4;

  private final Dense curvature;
  private double shift;

  private RowFactor(Dense curvature, double shift) {
    this.curvature = curvature;
    this.shift = shift;
  }

  /**
   * For the weights of the matrices at this point; empty unless it is possible and worth its cost.
   */
  static Optional<RowFactor> at(Point point) {
    Space space = point.maximand.space;
    if (space.hasSeveralUnknowns()
        || space.metric != null
        || !space.operators().stream().allMatch(Symmetric::isDense)
        || point.maximand.meter.total() < FACTORS * Math.pow(space.n, 3) / 6) {
      return Optional.empty();
    }
    QuadraticPart part = new QuadraticPart(point);
    // Λ belongs to the Hessian too. It differs from column to column, so only its size is used.
    double size = point.multiplier().norm() / point.maximand.k;
    return part.isEmpty() || size == 0
        ? Optional.empty()
        : Optional.of(new RowFactor(part.scaled(-1, space.square()), size));
  }

  /** The preconditioner at a point, given the penalties' curvature in each row as a column. */
  TangentPreconditioner tangent(Point point, Dense ofRows) {
    for (; Double.isFinite(shift); shift *= GROWTH) {
      Dense sum = curvature.copy();
      for (int i = 0; i < sum.rows; i++) {
        sum.addToReal(i, i, shift + ofRows.get(i, 0));
      }
      Cholesky factor = Cholesky.overwrite(sum).orElse(null);
      if (factor != null) {
        return new TangentPreconditioner.Uniform(
            (x, y) -> factor.solve(y.set(x)), point, false, point.maximand.zeros());
      }
    }
    throw new IllegalStateException("no shift makes the curvature definite");
  }
}
