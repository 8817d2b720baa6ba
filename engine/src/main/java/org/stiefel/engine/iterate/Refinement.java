package org.stiefel.engine.iterate;

import org.jspecify.annotations.Nullable;
import org.stiefel.engine.formula.Input;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.RowMap;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.model.Kkt;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.precondition.Sylvester;
import org.stiefel.engine.precondition.TangentPreconditioner;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Eigen;
import org.stiefel.internal.kernel.Products;

/**
 * Finishes a close least-squares fit by Newton's method on its residuals FP − B.
 *
 * <p>The expansion in FᵀF and FᵀB errs by u·‖B‖², which may be more than the whole objective. The
 * residuals err by only u·‖B‖ each. No test on the gradient can tell when their sum of squares is
 * accurate, so the iteration ends on Newton's decrement.
 */
public final class Refinement {
  /** The inner iteration must not stop before it has seen the soft directions. */
  private static final double FORCING = 1e-3;

  /** Levenberg and Marquardt's damping, as a share of the objective. */
  private static final double DAMPING = 1e-2;

  /** The most multiply-adds for one preconditioner, and the most entries of F·V. */
  private static final double MOST_WORK = 1e10;

  private static final double MOST_ENTRIES = 2e8;

  /** Steps between two measurements of the decrement while the steps still gain. */
  private static final int ROUND = 50;

  /** Rounds that may gain next to nothing, before the decrement counts as out of reach. */
  private static final int PATIENCE = 3;

  private final Point point;
  private final BlockMap preconditioner;
  private final double tolerance;
  private final double ceiling;
  private Kkt condition;

  /**
   * An iteration that moves {@code point}, which is of the objective's original form.
   *
   * @param preconditioner serves where F is too large for its principal axes
   * @param ceiling a value that is known never to be exceeded, or ∞
   */
  public Refinement(Point point, BlockMap preconditioner, double tolerance, double ceiling) {
    this.point = point;
    this.preconditioner = preconditioner;
    this.tolerance = tolerance;
    this.ceiling = ceiling;
    condition = Kkt.at(point);
  }

  /** The KKT condition at the point. */
  public Kkt condition() {
    return new Kkt(
        point.value(), point.noise(), ceiling, condition.multiplier(), condition.remainder());
  }

  /** Climbs until the monitor is satisfied or nothing gains. Returns whether little is left. */
  public boolean climb(Monitor monitor) {
    if (ceiling - point.value() <= point.noise()) {
      return true;
    }
    Dense axes = principalAxes();
    if (axes == null) {
      Dense storage = point.x().copy();
      return climb(
          point,
          (at, multiplier) -> new TangentPreconditioner.Uniform(preconditioner, at, false, storage),
          monitor);
    }
    Point image =
        Point.accepted(point.model.in(point.model.space.in(axes)))
            .moveTo(axes.transposeTimes(point.x()));
    Sylvester sylvester = new Sylvester(image.model, false);
    try {
      boolean accurate =
          climb(
              image,
              (at, multiplier) -> {
                double damping = DAMPING * Math.abs(at.value()) + at.noise();
                sylvester.prepare(at, multiplier, RowSizes.uniform(damping).toArray(at.model.k));
                return sylvester;
              },
              monitor);
      condition = new Kkt(0, 0, ceiling, condition.multiplier(), axes.times(condition.remainder()));
      return accurate;
    } finally {
      point.moveTo(axes.times(image.x()));
    }
  }

  private boolean climb(Point at, TrustRegion.Preconditioner tangent, Monitor monitor) {
    TrustRegion region = new TrustRegion(at, tangent);
    for (int idle = 0; idle < PATIENCE && !monitor.isFinished(); ) {
      double before = at.value();
      double gain = Double.POSITIVE_INFINITY;
      for (int step = 0; step < ROUND && gain > negligible(at) && !monitor.isFinished(); step++) {
        double previous = at.value();
        gain = region.step(monitor, FORCING) ? at.value() - previous : 0;
      }
      double left = Math.min(ceiling - at.value(), region.gainLeft(monitor, FORCING));
      if (left <= negligible(at) && !monitor.isInterrupted()) {
        condition = region.condition();
        return true;
      }
      idle = at.value() - before > negligible(at) ? 0 : idle + 1;
    }
    return false;
  }

  private double negligible(Point at) {
    return tolerance * Math.abs(at.value()) + at.noise();
  }

  /** The right singular vectors of the first row map, if they are affordable. */
  private @Nullable Dense principalAxes() {
    Space space = point.model.space;
    RowMap map =
        space.inputs.stream()
            .filter(Input.Rows.class::isInstance)
            .map(input -> ((Input.Rows) input).map())
            .findFirst()
            .orElse(null);
    if (map == null
        || space.metric != null
        || space.n > Newton.LARGEST_EIGENBASIS
        || (double) map.rows() * space.n > MOST_ENTRIES
        || space.n * Math.pow(point.model.k, 3) > MOST_WORK) {
      return null;
    }
    // A Gram matrix resolves half of the digits; that of F·V, which is graded, resolves the rest.
    Dense axes = Eigen.ofGraded(Products.gram(map.times(Dense.identity(space.n, space.n)))).vectors;
    return axes.times(Eigen.ofGraded(Products.gram(map.times(axes))).vectors);
  }
}
