package org.stiefel.engine.solve;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.Pencil;
import org.stiefel.engine.model.Adjoint;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.precondition.QuadraticPart;
import org.stiefel.internal.kernel.Dense;

/**
 * A start for a concave quadratic with a linear term, as in least squares: its maximizer over the
 * ball ‖X‖² ≤ k, which holds the manifold. For a close fit that is nearly the answer, whereas a
 * climb from elsewhere may end with the soft rows reflected.
 */
final class Relaxation {
  /** Up to this order a few factorizations cost less than the steps that they save. */
  private static final int LARGEST_ORDER = 2000;

  /** The ridge is sought over this many decades below the size of the linear term. */
  private static final double DECADES = 32;

  /** Halvings of that range; they find the ridge within a factor of two. */
  private static final int HALVINGS = 7;

  /** A squared norm this many times k is near enough to the ball. */
  private static final double NEAR = 1.2;

  private Relaxation() {}

  /**
   * The maximizer of the quadratic model at a point; empty if that is not concave, or too large.
   */
  static Optional<Dense> at(Point point) {
    Space space = point.model.space;
    QuadraticPart part = new QuadraticPart(point);
    if (!space.isDense()
        || space.n > LARGEST_ORDER
        || part.isEmpty()
        || !part.hasNoPositiveDiagonal()) {
      return Optional.empty();
    }
    Dense linear = new Dense(space.n, point.model.k);
    List<Leaf> aligned = point.model.leaves.stream().filter(Leaf::isLinear).toList();
    new Adjoint(point.model).of(point, aligned).apply(point.block(), 0, linear);
    Pencil pencil =
        Pencil.dense(
            out -> part.scaled(-1, out), null, new Dense(space.n, 0), new Dense(space.n, space.n));
    double largest = linear.norm();
    DoubleFunction<Optional<Dense>> inBall =
        decades ->
            pencil
                .definiteAt(largest * Math.pow(10, -decades), 0)
                .map(factor -> factor.solve(linear.copy()))
                .filter(x -> x.dot(x) <= NEAR * point.model.k);
    Optional<Dense> best = inBall.apply(DECADES);
    if (best.isPresent()) {
      return best;
    }
    double reached = 0;
    for (int halving = 1; halving <= HALVINGS; halving++) {
      double decades = reached + Math.scalb(DECADES, -halving);
      Optional<Dense> x = inBall.apply(decades);
      if (x.isPresent()) {
        best = x;
        reached = decades;
      }
    }
    return best;
  }
}
