package org.stiefel.engine.accuracy;

import java.util.List;
import java.util.SplittableRandom;
import org.stiefel.engine.formula.Input;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.model.Adjoint;
import org.stiefel.engine.model.Hessian;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Products;

/**
 * What rounding alone leaves of the residual at a point.
 *
 * <p>Each entry of the gradient errs by u times the sum of its terms' sizes, such as |A||P|. It
 * also follows the rounding of P itself through the whole objective, which Hessian products
 * measure.
 */
final class Floor {
  private static final double ULP = Math.ulp(1.0);
  private static final int SAMPLES = 2;

  /** For each canonical column, in the norm of {@link Stiffness}. */
  final double[] ofColumns;

  /** For {@link Point#defect}. */
  final double ofDefect;

  private Floor(double[] ofColumns, double ofDefect) {
    this.ofColumns = ofColumns;
    this.ofDefect = ofDefect;
  }

  static Floor at(Point point, Stiffness stiffness) {
    Dense rotation = stiffness.multiplier.vectors;
    Point basis = point;
    if (point.model.isInvariant()
        && point.model.space
            .isGraded()) { // A basis that mixes large and small columns errs more, but nothing
      // forces that basis on us.
      basis = Point.accepted(point.model).moveTo(point.x().times(rotation));
      rotation = Dense.identity(rotation.rows, rotation.rows);
    }
    Dense squares = squared(sizeOfTerms(basis)).add(1, squaredResponse(basis));
    Dense throughMultiplier = squared(basis.x().copy()).transposeTimes(squares);
    if (!point.model.isInvariant()) {
      throughMultiplier.symmetrize();
    }
    Products.multiply(1, squared(basis.block().mx.copy()), throughMultiplier, 1, squares);
    SplittableRandom random = new SplittableRandom(12);
    Dense sample =
        squares
            .times(squared(rotation.copy()))
            .map(square -> (random.nextBoolean() ? ULP : -ULP) * Math.sqrt(square));
    return new Floor(stiffness.norms(sample), point.model.geometry.dualNorm(sample));
  }

  private static Dense squared(Dense x) {
    return x.map(entry -> entry * entry);
  }

  /** The sum of the absolute values of all that is added up in G − MPΛ. */
  private static Dense sizeOfTerms(Point point) {
    Space space = point.model.space;
    Dense p = point.x();
    Dense mass = space.metric == null ? p.abs() : space.metric.operator().magnitudes(p);
    Dense sum = mass.times(point.multiplier().abs());
    for (int i = 0; i < space.inputs.size(); i++) {
      Input input = space.inputs.get(i);
      Dense factor = point.adjoint().factor(i);
      if (input instanceof Input.Square square && factor != null) {
        Products.multiply(1, square.matrix().operator().magnitudes(p), factor.abs(), 1, sum);
      }
    }
    Adjoint adjoint = new Adjoint(point.model);
    Dense term = new Dense(p.rows, p.columns);
    for (Leaf leaf : point.model.leaves) {
      sum.add(1, adjoint.of(point, List.of(leaf)).apply(point.block(), 0, term).map(Math::abs));
    }
    return sum;
  }

  /**
   * The mean squared change of the residual when each entry of P changes by about its own size. An
   * entry below u times the typical one is as good as zero, and changes by that much.
   */
  private static Dense squaredResponse(Point point) {
    Dense p = point.x();
    double least = ULP * p.norm() / Math.sqrt((double) p.rows * p.columns);
    SplittableRandom random = new SplittableRandom(13);
    Hessian hessian = new Hessian(point);
    Dense response = new Dense(p.rows, p.columns);
    Dense sum = response.copy();
    for (int sample = 0; sample < SAMPLES; sample++) {
      hessian.apply(
          p.copy().map(entry -> Math.max(Math.abs(entry), least) * random.nextDouble(-1, 1)),
          response);
      sum.add(1.0 / SAMPLES, squared(response));
    }
    return sum;
  }
}
