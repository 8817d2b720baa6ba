package org.stiefel.engine.ascent;

import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.internal.Storage;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.solver.Direction;
import org.stiefel.solver.Iterate;

/**
 * An iterate over a point. A candidate is evaluated only when it is looked at, after its alignment.
 */
final class PointView implements Iterate {
  private final Point point;
  private boolean stale;

  PointView(Point point) {
    this.point = point;
  }

  /** The evaluated point of an iterate, which must belong to this objective and its coordinates. */
  static Point of(Iterate iterate, Maximand maximand) {
    if (iterate instanceof PointView view && view.point.maximand.equals(maximand)) {
      return view.point();
    }
    throw new IllegalArgumentException("an iterate must come from the same ascent");
  }

  /** The block, for the caller to change its X and MX. */
  Block edit() {
    stale = true;
    return point.block();
  }

  Point point() {
    if (stale) {
      point.block().multiply();
      point.evaluate();
      stale = false;
    }
    return point;
  }

  @Override
  public double value() {
    return point().value();
  }

  @Override
  public double noise() {
    return point().noise();
  }

  @Override
  public double gainOver(Iterate other) {
    return point().gainOver(of(other, point.maximand));
  }

  @Override
  public double residual() {
    return point().residual();
  }

  @Override
  public double defect() {
    return point().defect();
  }

  @Override
  public Direction normal() {
    return new DenseDirection(point().normal(), false);
  }

  @Override
  public ComplexMatrix multiplier() {
    return Storage.complex(point().multiplier().copy());
  }

  @Override
  public Direction position() {
    return new DenseDirection(point.x(), false);
  }
}
