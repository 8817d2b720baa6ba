package org.stiefel.engine.iterate;

import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Hessian;
import org.stiefel.engine.model.Kkt;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.TangentPreconditioner;
import org.stiefel.kernel.Dense;

/**
 * Newton's method in a trust region, with preconditioned, truncated conjugate gradients.
 *
 * <p>On ill-conditioned data the constraint makes a narrow curved valley. A polar retraction steps
 * out of it, since it disturbs the stiff coordinates as much as the soft ones. So feasibility is
 * restored along the directions that the preconditioner finds cheap, and Λ is estimated in the same
 * norm, which keeps the quadratic model exact to second order along that curve.
 */
final class TrustRegion {
  private static final int MAX_INNER_STEPS = 500;
  private static final int MAX_REJECTIONS = 25;
  private static final int MAX_CORRECTIONS = 8;

  /** An error in PᵀMP of this much for each column is rounding. */
  private static final double FEASIBLE = 1e-15;

  /** Gives the tangent preconditioner at a point, for an estimate of Λ there. */
  interface Preconditioner {
    TangentPreconditioner at(Point point, Dense multiplier);
  }

  private final Point at;
  private final Point trial;
  private final Hessian hessian;
  private final Preconditioner preconditioner;
  private final Dense multiplier;
  private final Dense step;
  private final Dense residual;
  private final Dense direction;
  private final Dense image;
  private double radius = Double.NaN;
  private boolean onBoundary;

  /** The norm of the last step, in the preconditioner's inner product. */
  private double length;

  /** Hessian products so far. */
  long products;

  TrustRegion(Point point, Preconditioner preconditioner) {
    this.at = point;
    this.preconditioner = preconditioner;
    trial = new Point(point.maximand);
    hessian = new Hessian(point);
    step = new Dense(point.x().rows, point.maximand.k);
    multiplier = new Dense(point.maximand.k, point.maximand.k);
    residual = step.copy();
    direction = step.copy();
    image = step.copy();
  }

  /** The preconditioner at the point, with Λ estimated in its norm. */
  private TangentPreconditioner prepare() {
    multiplier.set(at.multiplier()).symmetrize();
    TangentPreconditioner tangent = preconditioner.at(at, multiplier);
    hessian.useMultiplier(
        multiplier.add(1, tangent.apply(at.gradient(residual), direction).symmetrize()));
    return tangent;
  }

  /** Newton's decrement: what the model gains within a region as large as the manifold's radius. */
  double gainLeft(Monitor monitor, double forcing) {
    radius = Double.NaN;
    double gain = solveModel(prepare(), monitor, forcing);
    radius = Double.NaN;
    return gain;
  }

  /** The KKT condition, with the Λ that leaves the least to gain. */
  Kkt condition() {
    prepare();
    Dense remainder = residual.copy();
    return new Kkt(
        at.value(), at.noise(), Double.POSITIVE_INFINITY, multiplier.copy(), () -> remainder);
  }

  /**
   * Takes one step; false if none gains.
   *
   * @param forcing the factor by which the inner iteration is to cut the model's residual
   */
  boolean step(Monitor monitor, double forcing) {
    TangentPreconditioner tangent = prepare();
    for (int attempt = 0; attempt < MAX_REJECTIONS && !monitor.isInterrupted(); attempt++) {
      double predicted = solveModel(tangent, monitor, forcing);
      if (!(predicted > 0)) {
        return false;
      }
      retract(tangent);
      double agreement = trial.gainOver(at) / predicted;
      if (agreement > 0.75 && onBoundary) {
        radius *= 2;
      } else if (!(agreement > 0.25)) {
        radius = length / 4;
      }
      if (agreement > 0.05) {
        at.swap(trial);
        monitor.step(at);
        return true;
      }
    }
    return false;
  }

  /** The Steihaug–Toint method. Leaves the step in {@code step} and returns the predicted gain. */
  private double solveModel(TangentPreconditioner tangent, Monitor monitor, double forcing) {
    tangent.apply(at.gradient(residual), direction);
    double energy = residual.dot(direction);
    if (!(energy > 0)) {
      return 0;
    }
    if (Double.isNaN(radius)) {
      radius =
          0.5 * Math.sqrt(energy) * at.x().norm() / Math.sqrt(at.maximand.k) / direction.norm();
    }

    double target = forcing * forcing * energy;
    double predicted = 0;
    double stepSquared = 0;
    double cross = 0;
    double directionSquared = energy;
    step.clear();
    onBoundary = false;
    for (int inner = 0;
        inner < MAX_INNER_STEPS && energy > target && !monitor.isInterrupted();
        inner++) {
      hessian.apply(direction, image);
      products++;
      double curvature = direction.dot(image);
      double alpha = energy / curvature;
      if (!(curvature > 0)
          || stepSquared + alpha * (2 * cross + alpha * directionSquared) >= radius * radius) {
        alpha =
            (Math.sqrt(cross * cross + directionSquared * (radius * radius - stepSquared)) - cross)
                / directionSquared;
        onBoundary = true;
      }
      step.add(alpha, direction);
      predicted += alpha * (energy - 0.5 * alpha * curvature);
      stepSquared += alpha * (2 * cross + alpha * directionSquared);
      if (onBoundary) {
        break;
      }
      tangent.apply(residual.add(-alpha, image), image);
      double beta = residual.dot(image) / energy;
      energy *= beta;
      direction.combine(beta, 1, image);
      cross = beta * (cross + alpha * directionSquared);
      directionSquared = energy + beta * beta * directionSquared;
    }
    length = Math.sqrt(stepSquared);
    return predicted;
  }

  /** Moves the trial point to P + step, made feasible first cheaply and then exactly. */
  private void retract(TangentPreconditioner tangent) {
    Block block = trial.block();
    block.x.set(at.x()).add(1, step);
    double previous = Double.POSITIVE_INFINITY;
    for (int correction = 0; ; correction++) {
      at.maximand.manifold.applyMetric(block.x, block.mx);
      Dense error = block.x.transposeTimes(block.mx).addDiagonal(-1);
      double size = error.norm();
      if (!(size < previous)) {
        if (correction > 0) {
          block.x.add(-1, image);
        }
        break;
      }
      if (size < FEASIBLE * at.maximand.k || correction == MAX_CORRECTIONS) {
        break;
      }
      tangent.reach(error.scale(-0.5), image);
      block.x.add(1, image);
      previous = size;
    }
    trial.moveTo(block.x);
  }
}
