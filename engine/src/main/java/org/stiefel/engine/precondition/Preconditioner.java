package org.stiefel.engine.precondition;

import java.util.function.BiFunction;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;

/**
 * The preconditioners of one run, for each kind of step. It may learn from the points that it is
 * asked at.
 */
public interface Preconditioner {
  /** For a step along the residual. It may differ from column to column. */
  BlockMap forStep(Point point);

  /** The same where only the span of the result matters, which may then be rotated. */
  default BlockMap forSpan(Point point) {
    return forStep(point);
  }

  /** One for all columns, as an eigensolver needs. */
  default BlockMap uniform(Point point) {
    return forStep(point);
  }

  /** One on the tangent space, given a symmetric estimate of Λ. It is valid until the next call. */
  default TangentPreconditioner tangent(Point point, Dense multiplier) {
    return new TangentPreconditioner.Uniform(
        uniform(point), point, point.maximand.isInvariant(), point.x().copy());
  }

  /** The preconditioner as it stands, for a side trip that it must not learn from. */
  default Preconditioner asItStands() {
    return this;
  }

  /** The preconditioner as it stands, for vectors that belong to this column. */
  default BlockMap ofColumn(int column) {
    return BlockMap.IDENTITY;
  }

  /** Whether it is the user's, which nothing may replace. */
  default boolean isSupplied() {
    return false;
  }

  /** Whether a first factorization may still come, and make the rate so far meaningless. */
  default boolean mayYetFactor() {
    return false;
  }

  /** One that has only this to offer, and so serves only Newton's method. */
  static Preconditioner onTangents(BiFunction<Point, Dense, TangentPreconditioner> tangent) {
    return new Preconditioner() {
      @Override
      public BlockMap forStep(Point point) {
        return BlockMap.IDENTITY;
      }

      @Override
      public TangentPreconditioner tangent(Point point, Dense multiplier) {
        return tangent.apply(point, multiplier);
      }
    };
  }
}
