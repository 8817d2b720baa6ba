package org.stiefel.engine.certify;

import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Lanczos;
import org.stiefel.engine.model.Hessian;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.TangentPreconditioner;
import org.stiefel.kernel.Dense;

/** Looks for a direction of ascent at a stationary point, by Lanczos on the Riemannian Hessian. */
public final class LocalTest {
  static final int MAX_STEPS = 200;

  private static final int PROBES = 8;

  /** If projection leaves only this share of a random direction, the tangent space is empty. */
  private static final double NO_TANGENT = 1e-10;

  /** Fewer Lanczos steps may have missed the lowest curvature altogether. */
  private static final int FEWEST_STEPS = 30;

  /** Its sign is certain once it is known to this share. */
  private static final double SETTLED = 0.01;

  /** A curvature within this share of the largest is the error of the differences. */
  private static final double FLAT = 1e-9;

  /** A curvature of this share of the gradient's size is real, even if no step confirms it. */
  private static final double CLEARLY_CURVED = 1e-4;

  /** A gain must be this many times the value's rounding. */
  private static final double ROUNDINGS = 100;

  /** A gradient whose terms are within this factor of their rounding has vanished. */
  private static final double VANISHED = 1e3;

  /** A step gains its square, so one shorter than this share of a column shows nothing. */
  private static final double SHORTEST_STEP = 1e-5;

  private final Point point;
  private final Point trial;

  /** What the test found. */
  enum Outcome {
    NO_ASCENT,
    /** The point has been moved to a better one. */
    ESCAPED,
    INCONCLUSIVE
  }

  public LocalTest(Point point) {
    this.point = point;
    trial = new Point(point.maximand);
  }

  /** A preconditioner changes no sign of curvature, and brings a small negative one into view. */
  Outcome run(TangentPreconditioner tangent, BooleanSupplier interrupted) {
    SplittableRandom random = new SplittableRandom(7);
    Dense start = point.maximand.random(random);
    Dense scratch = start.copy();
    Hessian hessian = new Hessian(point);
    double before = start.norm();
    tangent.apply(start, scratch);
    if (start.norm() > NO_TANGENT * before) {
      BlockMap projected =
          (v, out) -> {
            hessian.apply(v, out);
            tangent.apply(out, scratch);
          };
      Lanczos lanczos = new Lanczos(projected, tangent::apply, start);
      lanczos.run(
          MAX_STEPS,
          ritz ->
              interrupted.getAsBoolean()
                  || (lanczos.steps() >= FEWEST_STEPS
                      && ritz.lowError() < SETTLED * Math.abs(ritz.low())));
      if (interrupted.getAsBoolean()) {
        return Outcome.INCONCLUSIVE;
      }
      Lanczos.Ritz ritz = lanczos.ritz();
      if (ritz.low() < -FLAT * ritz.radius()) {
        Dense direction = lanczos.lowestVector();
        if (searchAlong(direction)) {
          return Outcome.ESCAPED;
        }
        hessian.apply(direction.scale(point.x().norm() / direction.norm()), scratch);
        if (direction.dot(scratch)
            < -CLEARLY_CURVED * point.gradientSize() - ROUNDINGS * point.noise()) {
          return Outcome.INCONCLUSIVE;
        }
      }
    }
    // Where the gradient vanishes the Hessian may too, and only a finite step shows the saddle.
    return point.gradientSize() <= VANISHED * point.gradientNoise() && escapesByChance(random)
        ? Outcome.ESCAPED
        : Outcome.NO_ASCENT;
  }

  /** Moves to a clearly better point along one of a few random directions, if there is one. */
  public boolean escapesByChance(SplittableRandom random) {
    for (int probe = 0; probe < PROBES; probe++) {
      if (searchAlong(point.maximand.random(random))) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the best point along ±direction, if that is clearly better. */
  private boolean searchAlong(Dense direction) {
    double unit = point.x().norm() / Math.sqrt(point.maximand.k) / direction.norm();
    double best = point.value() + ROUNDINGS * point.noise();
    double bestLength = 0;
    for (double length = 2; length > SHORTEST_STEP && bestLength == 0; length /= 3) {
      for (int side = -1; side <= 1; side += 2) {
        if (stepTo(side * length * unit, direction).value() > best) {
          best = trial.value();
          bestLength = side * length * unit;
        }
      }
    }
    if (bestLength != 0) {
      point.swap(stepTo(bestLength, direction));
    }
    return bestLength != 0;
  }

  private Point stepTo(double length, Dense direction) {
    return trial.moveTo(trial.x().set(point.x()).add(length, direction));
  }
}
