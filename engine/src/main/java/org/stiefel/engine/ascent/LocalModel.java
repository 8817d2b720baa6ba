package org.stiefel.engine.ascent;

import org.jspecify.annotations.Nullable;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Hessian;
import org.stiefel.engine.model.Kkt;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.Preconditioner;
import org.stiefel.engine.precondition.TangentPreconditioner;
import org.stiefel.kernel.Dense;
import org.stiefel.solver.Direction;
import org.stiefel.solver.Iterate;
import org.stiefel.solver.TangentModel;

/**
 * The second-order model at a point, in the norm of its preconditioner.
 *
 * <p>On ill-conditioned data the constraint makes a narrow curved valley. A polar retraction steps
 * out of it, since it disturbs the stiff coordinates as much as the soft ones. So feasibility is
 * restored along the directions that the preconditioner finds cheap, and Λ is estimated in the same
 * norm, which keeps the model exact to second order along that curve.
 */
public final class LocalModel implements TangentModel {
  /** The corrections converge linearly, and the polar factor removes what they leave. */
  private static final int MOST_CORRECTIONS = 8;

  /** An error in PᵀMP of this much for each column is rounding. */
  private static final double FEASIBLE = 1e-15;

  /** The stiff directions of a coupling have about one curvature, so few steps remove them. */
  private static final int VALLEY_STEPS = 3;

  private final Point at;
  private final Preconditioner preconditioner;
  private final Point trial;
  private final Hessian hessian;
  private final Dense multiplier;

  /** G − MPS, for the estimate S of Λ. */
  private final Dense remainder;

  private final Dense correction;
  private @Nullable TangentPreconditioner tangent;
  private long preparedAt;
  private boolean estimated;
  private long retractedAt = -1;
  private double drag;

  LocalModel(Point at, Preconditioner preconditioner) {
    this.at = at;
    this.preconditioner = preconditioner;
    trial = new Point(at.maximand);
    hessian = new Hessian(at);
    multiplier = at.symmetricMultiplier();
    remainder = at.maximand.zeros();
    correction = remainder.copy();
  }

  /** The preconditioner at the current point. */
  private TangentPreconditioner prepared() {
    TangentPreconditioner current = tangent;
    if (current == null || preparedAt != at.version()) {
      current = preconditioner.tangent(at, multiplier.set(at.symmetricMultiplier()));
      tangent = current;
      preparedAt = at.version();
      estimated = false;
    }
    return current;
  }

  /** Estimates Λ in the norm of that preconditioner, once for each point. */
  private void estimateMultiplier() {
    TangentPreconditioner current = prepared();
    if (!estimated) {
      hessian.useMultiplier(
          multiplier.add(
              1, Manifold.symmetrize(current.apply(at.gradient(remainder), correction))));
      estimated = true;
    }
  }

  /** Adds this much curvature along the directions that rotate the columns among themselves. */
  public void resistRotations(double curvature) {
    drag = curvature;
  }

  /** The KKT condition, with the Λ that leaves the least to gain. */
  public Kkt condition() {
    estimateMultiplier();
    Dense copy = remainder.copy();
    return new Kkt(at.value(), at.noise(), Double.POSITIVE_INFINITY, multiplier.copy(), () -> copy);
  }

  @Override
  public Direction gradient(Direction out) {
    at.gradient(DenseDirection.write(out));
    return out;
  }

  @Override
  public Direction hessian(Direction v, Direction out) {
    estimateMultiplier();
    hessian.apply(DenseDirection.read(v), DenseDirection.write(out, v));
    if (drag > 0) {
      Manifold manifold = at.maximand.manifold;
      Dense turn = Manifold.skew(manifold.overlap(at.block().mx, DenseDirection.read(v)));
      manifold.multiply(drag, at.block().mx, turn, 1, DenseDirection.write(out));
    }
    return out;
  }

  @Override
  public Direction precondition(Direction residual, Direction out) {
    prepared().apply(DenseDirection.write(residual), DenseDirection.write(out, residual));
    return out;
  }

  /** P + step, made feasible first cheaply and then exactly. */
  @Override
  public Iterate retract(Direction step) {
    TangentPreconditioner cheapest = prepared();
    Manifold manifold = at.maximand.manifold;
    Block block = trial.block();
    block.x.set(at.x()).add(1, DenseDirection.read(step));
    double previous = Double.POSITIVE_INFINITY;
    for (int corrections = 0; !cheapest.isOrthogonal(); corrections++) {
      manifold.applyMetric(block.x, block.mx);
      Dense error = manifold.infeasibility(block.x, block.mx);
      double size = error.norm();
      if (!(size < previous)) {
        if (corrections > 0) {
          block.x.add(-1, correction);
        }
        break;
      }
      if (size < FEASIBLE * error.rows || corrections == MOST_CORRECTIONS) {
        break;
      }
      cheapest.reach(error.scale(-0.5), correction);
      block.x.add(1, correction);
      previous = size;
    }
    retractedAt = at.version();
    return new PointView(trial.moveTo(block.x));
  }

  /**
   * Stiffly coupled unknowns make a second valley, which the preconditioner of each cannot see. A
   * few steps along the preconditioned gradient bring a trial back to its floor.
   */
  @Override
  public Iterate corrected() {
    if (retractedAt != at.version()) {
      throw new IllegalStateException("this model has retracted no step from the current point");
    }
    if (at.maximand.space.hasSeveralUnknowns() && trial.value() > Double.NEGATIVE_INFINITY) {
      LocalModel there = new LocalModel(trial, preconditioner);
      tangent = null; // The preconditioner is about to be prepared at other points.
      int steps = 0;
      while (steps < VALLEY_STEPS && there.followGradient()) {
        steps++;
      }
    }
    return new PointView(trial);
  }

  /**
   * Moves to the model's maximum along the preconditioned gradient, and says whether that gained.
   */
  private boolean followGradient() {
    Dense residual = at.gradient(remainder.copy());
    Dense direction = remainder.copy();
    prepared().apply(residual, direction);
    double slope = residual.dot(direction);
    estimateMultiplier();
    hessian.apply(direction, residual);
    double curvature = direction.dot(residual);
    boolean gains =
        curvature > 0
            && retract(new DenseDirection(direction.scale(slope / curvature), false))
                    .gainOver(new PointView(at))
                > 0;
    if (gains) {
      at.swap(trial);
    }
    return gains;
  }
}
