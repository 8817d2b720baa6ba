package org.stiefel.engine.iterate;

import java.util.Arrays;
import org.stiefel.engine.linear.Basis;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.engine.precondition.Preconditioning;
import org.stiefel.engine.precondition.QuadraticPart;
import org.stiefel.engine.precondition.Sylvester;
import org.stiefel.engine.precondition.TangentPreconditioner;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;

/**
 * Runs {@link TrustRegion} under the best preconditioner that the problem affords.
 *
 * <p>For dense inputs that is the eigenbasis of the quadratic part, where the Hessian is nearly
 * diagonal and, with one operator, every product is O(nk). An eigendecomposition is dear, so it is
 * bought only once the iteration has cost a fair share of it.
 */
public final class Newton {
  /** An eigendecomposition of order n takes about as long as this many n³ dense multiply-adds. */
  private static final double EIGEN_COST = 12;

  static final int LARGEST_EIGENBASIS = 6000;

  private static final double LOOSEST_FORCING = 0.1;

  /** The share of the stiffness that keeps the preconditioner finite, well above rounding. */
  private static final double LEAST_DAMPING = 1e-12;

  private final Point point;
  private final Preconditioning preconditioning;
  private final boolean invariant;
  private final double tolerance;

  /** An iteration that moves {@code point} until its residual is near {@code tolerance}. */
  public Newton(Point point, Preconditioning preconditioning, boolean invariant, double tolerance) {
    this.point = point;
    this.preconditioning = preconditioning;
    this.invariant = invariant;
    this.tolerance = tolerance;
  }

  /** How many steps of LOCG cost as much as the eigenbasis; infinite where there is none. */
  public double priceOfEigenbasis() {
    Space space = point.maximand.space;
    boolean possible =
        space.isDense()
            && space.n <= LARGEST_EIGENBASIS
            && !space.operators().isEmpty()
            && !preconditioning.isSupplied();
    return possible
        ? EIGEN_COST * Math.pow(space.n, 3) / point.maximand.stepCost()
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Climbs until the monitor is satisfied or no step gains.
   *
   * @param knownSlow whether another method has already shown the problem to be ill-conditioned
   */
  public void climb(Monitor monitor, boolean knownSlow) {
    double price = priceOfEigenbasis();
    boolean buyAtOnce =
        price < Double.POSITIVE_INFINITY
            && (knownSlow || point.maximand.space.n <= Symmetric.SMALL);
    if (!buyAtOnce) {
      Dense storage = point.x().copy();
      TrustRegion plain =
          new TrustRegion(
              point,
              (at, multiplier) ->
                  new TangentPreconditioner.Uniform(
                      preconditioning.uniform(at), at, invariant, storage));
      if (!run(plain, point, monitor, price)) {
        return;
      }
    }
    // Several operators share one eigenbasis only while their weights stay; so it is renewed.
    double budget =
        point.maximand.space.operators().size() == 1
            ? Double.POSITIVE_INFINITY
            : Math.max(200, 2 * price);
    boolean unfinished = !monitor.isFinished();
    while (unfinished) {
      unfinished = climbInEigenbasis(monitor, budget);
    }
  }

  private boolean climbInEigenbasis(Monitor monitor, double budget) {
    Space space = point.maximand.space;
    boolean steep = point.isSteep();
    boolean single = space.operators().size() == 1;
    Dense quadratic =
        single
            ? space.operators().get(0).entries()
            : new QuadraticPart(point).scaled(1, new Dense(space.n, space.n));
    Eigen eigen = steep ? Eigen.ofGraded(quadratic) : Eigen.of(quadratic);
    Space rotated =
        single
            ? space.in(new Basis.Full(eigen.vectors, new Operator.Diagonal(eigen.values)))
            : space.in(eigen.vectors);
    Point image =
        Point.accepted(point.maximand.in(rotated)).moveTo(eigen.vectors.transposeTimes(point.x()));
    Sylvester sylvester = new Sylvester(image.maximand, invariant);
    TrustRegion region =
        new TrustRegion(
            image,
            (at, multiplier) -> {
              sylvester.prepare(at, multiplier, steep ? dampingByColumns(at) : damping(at));
              return sylvester;
            });
    try {
      return run(region, image, monitor, budget);
    } finally {
      point.moveTo(eigen.vectors.times(image.x()));
    }
  }

  /** Superlinear convergence, but no more accuracy than the tolerance needs. */
  private double forcing(Point at) {
    double residual = at.residual();
    return Math.min(LOOSEST_FORCING, Math.max(Math.sqrt(residual), 0.1 * tolerance / residual));
  }

  /** A share of the residual, since the Hessian may yet change by as much. */
  private static double[] damping(Point at) {
    return RowSizes.uniform(0.1 * at.defect() + LEAST_DAMPING * at.scale()).toArray(at.maximand.k);
  }

  /**
   * The same for each canonical column, in the norm that does not let stiff rows swamp the rest.
   */
  private static double[] dampingByColumns(Point at) {
    Stiffness stiffness = new Stiffness(at);
    double[] damping = stiffness.residuals(at);
    Arrays.setAll(
        damping,
        j -> 0.1 * Math.sqrt(damping.length) * damping[j] + LEAST_DAMPING * stiffness.ofColumns[j]);
    return damping;
  }

  /** Returns true if the budget of Hessian products ran out first. */
  private boolean run(TrustRegion region, Point at, Monitor monitor, double budget) {
    while (!monitor.isFinished()) {
      if (region.products > budget) {
        return true;
      }
      if (!region.step(monitor, forcing(at))) {
        return false;
      }
    }
    return false;
  }
}
