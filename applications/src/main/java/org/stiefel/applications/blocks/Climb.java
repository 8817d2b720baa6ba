package org.stiefel.applications.blocks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.stiefel.Certify;
import org.stiefel.Iteration;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Interruption;

/**
 * One run: sweeps over the blocks while they progress well, then joint Newton steps. The optimizer
 * takes each block's step of a sweep, and those can leap to where no local step leads.
 */
final class Climb {
  /** A block's problem changes with the next block's step, so it is not worth solving in full. */
  private static final int INNER_STEPS = 4;

  /** A sweep must shrink the error by this factor to be followed by another. */
  private static final double GOOD_PROGRESS = 0.3;

  /** Steps that improve neither the value nor the error, after which a run has stalled. */
  private static final int PATIENCE = 8;

  /** After this many such Newton steps, a sweep may do better: it sees each block at its scale. */
  private static final int NEWTON_PATIENCE = 4;

  /** The share of the value that a leap must gain, however small the tolerance. */
  private static final double LEAST_LEAP = 1e-10;

  /** A relative gradient below this may be rounding, even before a step has failed to gain. */
  private static final double NEAR_ROUNDING = 1e-14;

  private static final String NEWTON = "newton";

  private final Optimizer optimizer;
  private final Options options;
  private final Deadline deadline;
  private final DoubleUnaryOperator reported;
  private final String alternating;
  private final List<Iteration> history = new ArrayList<>();
  private Iterate current;
  private double error;
  private boolean accurate;
  private double leastError = Double.POSITIVE_INFINITY;
  private int idleSteps;

  Climb(
      Optimizer optimizer,
      Options options,
      Deadline deadline,
      DoubleUnaryOperator reported,
      Iterate start) {
    this.optimizer = optimizer;
    this.options = options;
    this.deadline = deadline;
    this.reported = reported;
    alternating =
        options.solver().equals("auto") ? "alternating" : "alternating-" + options.solver();
    current = start;
  }

  Iterate current() {
    return current;
  }

  List<Iteration> history() {
    return history;
  }

  /** Climbs as far as the options allow, and says why it ended. */
  Status run() {
    accept(current, alternating);
    try {
      return Interruption.when(deadline::isReached, this::climb);
    } catch (Interruption.Stopped stopped) {
      return verdict().orElse(Status.CANCELLED);
    }
  }

  private Status climb() {
    do {
      double before = Double.POSITIVE_INFINITY;
      while (verdict().isEmpty() && error < GOOD_PROGRESS * before) {
        before = error;
        Iterate swept = sweep(Certify.NEVER);
        if (swept.value > current.value + current.noise() || new Accuracy(swept).error() < before) {
          offer(swept, alternating);
        }
      }
      JointNewton newton = new JointNewton(options.tolerance(), deadline::isReached);
      boolean moving = true;
      while (moving && verdict().isEmpty()) {
        moving =
            newton.step(current).map(next -> offer(next, NEWTON)).orElse(false)
                && idleSteps != NEWTON_PATIENCE;
      }
      idle();
    } while (verdict().isEmpty() || leaps());
    return verdict().orElseThrow();
  }

  private Optional<Status> verdict() {
    if (current.problem.hurried) {
      return deadline.reached();
    }
    if (accurate) {
      return Optional.of(Status.CONVERGED);
    }
    if (history.size() > options.maxIterations()) {
      return Optional.of(Status.MAX_ITERATIONS);
    }
    return deadline
        .reached()
        .or(() -> Optional.of(Status.STALLED).filter(s -> idleSteps > PATIENCE));
  }

  /**
   * Takes a second look at a converged point, and moves on if it finds a clearly better one. A
   * block may be at a saddle of its own problem; a start may be at one that only all blocks
   * together leave.
   */
  private boolean leaps() {
    if (!accurate
        || options.certify() == Certify.NEVER
        || history.size() > options.maxIterations()
        || deadline.isReached()) {
      return false;
    }
    boolean insist = options.certify() == Certify.ALWAYS || history.size() <= 2;
    return (insist && leapTo(fromNearby(), NEWTON))
        || leapTo(sweep(insist ? Certify.ALWAYS : Certify.NEVER), alternating);
  }

  private boolean leapTo(Iterate other, String solver) {
    double doubt =
        Math.max(options.tolerance(), LEAST_LEAP) * Math.abs(current.value) + current.noise();
    return other.value > current.value + doubt && offer(other, solver);
  }

  private Iterate fromNearby() {
    BlockProblem problem = current.problem;
    Dense noise = Dense.random(problem.rows(), problem.k, new SplittableRandom(options.seed()));
    Iterate nearby =
        new Iterate(problem, problem.polar(noise.combine(0.01 / noise.norm(), 1, current.p)));
    Climb scout =
        new Climb(
            optimizer, inner(Certify.NEVER).withMaxIterations(100), deadline, reported, nearby);
    scout.run();
    return scout.current;
  }

  private Iterate sweep(Certify certify) {
    BlockProblem problem = current.problem;
    Options inner = inner(certify).withMaxIterations(INNER_STEPS);
    Dense p = current.p.copy();
    for (int i = 0; i < problem.blocks.size() && !deadline.isReached(); i++) {
      Dense coupled = problem.part(i == 0 ? current.coupled : problem.coupling.apply(p), i);
      Problem subproblem =
          problem.criterion.subproblem(problem.blocks.get(i).own, Storage.matrix(coupled.copy()));
      Dense block = problem.part(p, i);
      Result result = optimizer.solve(subproblem, inner.withStart(Storage.matrix(block.copy())));
      problem.products.add(result.blockProducts());
      block.set(Storage.dense(result.point()));
    }
    return new Iterate(problem, p);
  }

  private Options inner(Certify certify) {
    return Options.defaults()
        .withSolver(options.solver())
        .withTolerance(options.tolerance())
        .withThreads(options.threads())
        .withCertify(certify)
        .withCancellation(deadline::isReached);
  }

  /** Moves to a point unless it is worse. */
  private boolean offer(Iterate next, String solver) {
    if (!(next.value >= current.value - current.noise())) {
      return false;
    }
    accept(next, solver);
    return true;
  }

  /** Counts a step without progress, whose cause may be rounding. */
  private void idle() {
    idleSteps++;
    accurate =
        accurate || new Accuracy(current).isAtFloor(options.tolerance(), idleSteps > PATIENCE);
  }

  private void accept(Iterate next, String solver) {
    boolean gained = next.value > current.value + current.noise();
    current = next;
    Accuracy accuracy = new Accuracy(next);
    error = accuracy.error();
    accurate =
        error <= options.tolerance()
            || (accuracy.relative() <= NEAR_ROUNDING
                && accuracy.isAtFloor(options.tolerance(), false));
    if (gained || error < 0.9 * leastError) {
      leastError = error;
      idleSteps = 0;
    } else {
      idle();
    }
    Iteration step =
        new Iteration(
            history.size(), reported.applyAsDouble(next.objective()), next.residual, solver);
    history.add(step);
    options.listener().ifPresent(listener -> listener.accept(step));
  }
}
