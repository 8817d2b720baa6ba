package org.stiefel.applications.blocks;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.stiefel.kernel.Dense;

/**
 * Trust-region Newton steps in all blocks at once, by Steihaug's truncated conjugate gradients.
 * Alternation slows down as the blocks become correlated; these steps see the coupling.
 */
final class JointNewton {
  private static final int MOST_PRODUCTS = 1000;
  private static final int MOST_REJECTIONS = 30;

  private final double tolerance;
  private final BooleanSupplier interrupted;

  /** In the norm of the inverse preconditioner; NaN before the first step. */
  private double radius = Double.NaN;

  JointNewton(double tolerance, BooleanSupplier interrupted) {
    this.tolerance = tolerance;
    this.interrupted = interrupted;
  }

  /** A step with the gain that the model predicts for it, and its length. */
  private record Trial(Dense step, double gain, double length) {}

  /** A better point, or one as good up to rounding; empty if none was found. */
  Optional<Iterate> step(Iterate at) {
    BlockProblem problem = at.problem;
    Accuracy accuracy = new Accuracy(at);
    double forcing =
        Math.max(Math.min(0.1, Math.sqrt(accuracy.relative())), 0.1 * tolerance / accuracy.error());
    List<BlockPreconditioner> parts =
        IntStream.range(0, problem.blocks.size())
            .mapToObj(i -> new BlockPreconditioner(at, accuracy, i))
            .toList();
    UnaryOperator<Dense> preconditioner =
        r -> at.project(problem.stack(problem.k, i -> parts.get(i).apply(problem.part(r, i))));
    for (int attempt = 0; attempt < MOST_REJECTIONS && !interrupted.getAsBoolean(); attempt++) {
      Trial trial = maximizeModel(at, preconditioner, forcing);
      if (!(trial.gain > 0) || !Double.isFinite(trial.step.norm())) {
        break;
      }
      Iterate next = new Iterate(problem, problem.polar(trial.step.add(1, at.p)));
      double gain = next.value - at.value;
      // Where both gains are lost in rounding, the model is the better judge.
      double agreement = (gain + at.noise()) / (trial.gain + at.noise());
      if (!(agreement >= 0.25)) {
        radius = trial.length / 4;
      } else if (agreement > 0.75) {
        radius = Math.max(radius, 2 * trial.length);
      }
      if (agreement > 0.1) {
        return Optional.of(next);
      }
    }
    radius = Double.NaN;
    return Optional.empty();
  }

  private Trial maximizeModel(Iterate at, UnaryOperator<Dense> preconditioner, double forcing) {
    Dense step = new Dense(at.p.rows, at.p.columns);
    Dense residual = at.gradient.copy();
    Dense direction = preconditioner.apply(residual);
    double energy = residual.dot(direction);
    radius = Double.isNaN(radius) ? Math.sqrt(energy) : radius;
    double enough = forcing * forcing * energy;
    // Inner products of the step and the direction, in the trust region's norm.
    double stepStep = 0;
    double stepDirection = 0;
    double directionDirection = energy;
    double gain = 0;
    for (int i = 0; i < MOST_PRODUCTS && energy > enough && !interrupted.getAsBoolean(); i++) {
      Dense image = at.hessianTimes(direction);
      double curvature = -direction.dot(image);
      double room = Math.max(0, radius * radius - stepStep);
      double reach = Math.hypot(stepDirection, Math.sqrt(directionDirection) * Math.sqrt(room));
      double toBoundary = room / (stepDirection + reach);
      boolean inside = energy < curvature * toBoundary;
      double length = inside ? energy / curvature : toBoundary;
      step.add(length, direction);
      gain += length * (energy - length * curvature / 2);
      if (!inside) {
        return new Trial(step, gain, radius);
      }
      stepStep += length * (2 * stepDirection + length * directionDirection);
      Dense preconditioned = preconditioner.apply(residual.add(length, image));
      double previous = energy;
      energy = residual.dot(preconditioned);
      double memory = energy / previous;
      direction.combine(memory, 1, preconditioned);
      stepDirection = memory * (stepDirection + length * directionDirection);
      directionDirection = energy + memory * memory * directionDirection;
    }
    return new Trial(step, gain, Math.sqrt(stepStep));
  }
}
