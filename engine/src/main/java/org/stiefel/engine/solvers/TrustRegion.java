package org.stiefel.engine.solvers;

import org.stiefel.solver.Ascent;
import org.stiefel.solver.Direction;
import org.stiefel.solver.Iterate;
import org.stiefel.solver.TangentModel;

/**
 * Newton's method in a trust region, with the truncated conjugate gradients of Steihaug and Toint.
 * Lengths are in the norm of the preconditioner.
 */
public final class TrustRegion {
  /** Each rejection cuts the radius by 4, so after these a step is below the rounding of P. */
  private static final int MOST_REJECTIONS = 25;

  /** The share of its predicted gain for which a step is taken. */
  private static final double ACCEPTABLE = 0.05;

  /** Below this share the region shrinks. */
  private static final double POOR = 0.25;

  /** Above this share it grows, if it held the step back. */
  private static final double GOOD = 0.75;

  /** How far the first step may go along the gradient, as a share of the length of a column. */
  private static final double FIRST_REACH = 0.5;

  /** The factor by which a search shortens a step that has failed. */
  private static final double BACKTRACK = 3;

  private final Ascent ascent;
  private final TangentModel model;
  private final Direction step;
  private final Direction residual;
  private final Direction direction;
  private final Direction image;

  /** NaN before the first step. */
  private double radius = Double.NaN;

  private double length;
  private boolean onBoundary;
  private boolean awaitsFactor;
  private long products;

  public TrustRegion(Ascent ascent, TangentModel model) {
    this.ascent = ascent;
    this.model = model;
    step = ascent.newDirection();
    residual = ascent.newDirection();
    direction = ascent.newDirection();
    image = ascent.newDirection();
  }

  /** The Hessian products so far. */
  long products() {
    return products;
  }

  /**
   * Takes one step; false if none gains.
   *
   * @param forcing the factor by which the inner iteration is to cut the model's residual
   */
  public boolean step(double forcing) {
    for (int attempt = 0; attempt < MOST_REJECTIONS && !ascent.isInterrupted(); attempt++) {
      double predicted = maximizeModel(forcing);
      if (!(predicted > 0)) {
        return false;
      }
      Iterate trial = model.retract(step);
      double agreement = trial.gainOver(ascent.current()) / predicted;
      if (!(agreement > GOOD)) {
        trial = model.corrected();
        agreement = trial.gainOver(ascent.current()) / predicted;
      }
      if (agreement > GOOD && onBoundary) {
        radius *= 2;
      } else if (!(agreement > POOR)) {
        radius = length / 4;
      }
      if (agreement > ACCEPTABLE) {
        return ascent.moveTo(trial);
      }
    }
    return false;
  }

  /**
   * Takes one step where the Hessian jumps; false if none gains. A step that fails is shortened,
   * and the region stays wide. The next model then has the jump that was met, whereas a narrow
   * region would creep toward it.
   */
  public boolean search(double forcing) {
    double predicted = maximizeModel(forcing);
    double slope = model.gradient(image).dot(step);
    double share = 1;
    for (int attempt = 0;
        attempt < MOST_REJECTIONS && predicted > 0 && !ascent.isInterrupted();
        attempt++) {
      Iterate trial = model.retract(direction.combine(0, share, step));
      double expected = share * (slope + share * (predicted - slope));
      if (trial.gainOver(ascent.current()) > ACCEPTABLE * expected) {
        if (attempt > 0) {
          radius = attempt == 1 ? length : length / 2;
        } else if (onBoundary) {
          radius *= 2;
        }
        return ascent.moveTo(trial);
      }
      share /= BACKTRACK;
    }
    radius = Double.NaN;
    return false;
  }

  /** Newton's decrement: what the model gains within a region as large as the first one. */
  public double gainLeft(double forcing) {
    radius = Double.NaN;
    double gain = maximizeModel(forcing);
    radius = Double.NaN;
    return gain;
  }

  /** Leaves the step in {@code step}, and returns the gain that the model predicts for it. */
  private double maximizeModel(double forcing) {
    model.precondition(model.gradient(residual), direction);
    double energy = residual.dot(direction);
    if (!(energy > 0)) {
      return 0;
    }
    // A factor changes the norm that the radius is measured in.
    boolean waiting = ascent.structure().mayYetFactor();
    radius = awaitsFactor && !waiting ? Double.NaN : radius;
    awaitsFactor = waiting;
    if (Double.isNaN(radius)) {
      double size = ascent.current().position().norm();
      radius =
          FIRST_REACH
              * Math.sqrt(energy)
              * size
              / Math.sqrt(ascent.structure().columns())
              / direction.norm();
    }

    double target = forcing * forcing * energy;
    double predicted = 0;
    // The inner products of the step and the direction, which a recurrence keeps up to date.
    double stepSquared = 0;
    double cross = 0;
    double directionSquared = energy;
    step.clear();
    onBoundary = false;
    int limit = ascent.tuning().newton().mostInnerSteps();
    for (int inner = 0; inner < limit && energy > target && !ascent.isInterrupted(); inner++) {
      double curvature = direction.dot(model.hessian(direction, image));
      products++;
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
      model.precondition(residual.add(-alpha, image), image);
      double beta = residual.dot(image) / energy;
      energy *= beta;
      direction.combine(beta, 1, image);
      cross = beta * (cross + alpha * directionSquared);
      directionSquared = energy + beta * beta * directionSquared;
    }
    length = Math.sqrt(stepSquared);
    return predicted;
  }
}
