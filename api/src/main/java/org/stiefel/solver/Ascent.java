package org.stiefel.solver;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.stiefel.Approach;
import org.stiefel.Options;
import org.stiefel.spi.Search;

/**
 * One run, with all that the built-in solvers use. As for any {@link Search}, the value is to be
 * maximized, and no step lowers it by more than its rounding. The engine judges each step, keeps
 * the history and the budgets, and says when the run is finished.
 *
 * <p>When time is up, a call that is within a large factorization throws a {@link
 * java.util.concurrent.CancellationException}. Let it pass: the engine catches it, and returns the
 * current point.
 *
 * <p>{@link #handOver} gives the other solver a fresh chance, even if this one has stalled. It does
 * nothing once the run has converged or spent its budget.
 */
public interface Ascent extends Search {
  /**
   * The options of the solve. One of several unknowns has only their solver, tolerance, seed and
   * threads.
   */
  Options options();

  /** The constants that steer the built-in solvers. */
  Tuning tuning();

  /** The shape of the problem, and what it affords. */
  Structure structure();

  /** Lets a solver that need not be registered go on from the current point, under its own name. */
  void handOverTo(AscentStrategy solver);

  /** Whether the registered solver of this name can move several unknowns at once. */
  boolean takesSeveralUnknowns(String solver);

  /** The current point. It follows every step, except while {@link #inEigenbasis} has the run. */
  Iterate current();

  /**
   * The steps so far, those of earlier solvers included. An ascent off the record counts its own,
   * from 0.
   */
  int steps();

  /**
   * The operations of this run so far, in the multiply-adds of a dense product that take as long.
   * They are counted, not timed, so a choice that rests on them is the same on every machine. What
   * a preconditioner or a plugin does is not among them.
   */
  double work();

  /** The error of the current point. The run has converged when it is at most the tolerance. */
  double error();

  /** Whether time is up or the solve is cancelled. Long work within a step should ask. */
  boolean isInterrupted();

  /** New storage for a direction, filled with zeros. */
  Direction newDirection();

  /** Writes T · residual, for the engine's or the user's preconditioner T at the current point. */
  void precondition(Direction residual, Direction out);

  /**
   * Moves to a point, as one step, if that gains. The argument's contents are undefined after a
   * move.
   *
   * @return whether the run moved
   */
  boolean moveTo(Iterate next);

  /** Writes {@link #ascentDirection()}, in either field. */
  Direction ascentDirection(Direction out);

  /** Does as {@link #offer(org.stiefel.matrix.Matrix)}, in either field. */
  boolean offer(Direction candidate);

  /**
   * Takes one step to the maximizer, where eigenvectors give it: for a sum of quadratic forms. It
   * comes from the engine's partial eigensolver, and may fall short of the tolerance.
   */
  void moveToClosedForm();

  /** Begins an SCF iteration under one approach. Keep it for all steps: it remembers its shift. */
  Ansatz newAnsatz(Approach approach);

  /** The gradient, Hessian products and a retraction, at whatever point is current. */
  TangentModel newTangentModel();

  /** Opens a search space on the current point. Until it is closed, only it may move the point. */
  Subspace openSubspace();

  /**
   * Lets {@code climb} go on with this run in the eigenvectors of the objective's quadratic part.
   * The Hessian is nearly diagonal there, and the tangent model's preconditioner nearly exact.
   * Meanwhile only the ascent that {@code climb} is given may move.
   *
   * @throws IllegalStateException if the {@linkplain Structure#eigenbasisPrice price} is infinite
   */
  void inEigenbasis(Consumer<Ascent> climb);

  /**
   * Lets {@code climb} improve each promising mirror image of a nearly converged point, off the
   * record, and jumps to the first that ends higher.
   *
   * @return whether the run jumped
   */
  boolean tryMirrorImages(Consumer<Ascent> climb);

  /**
   * This run, but also finished once {@code enough} has held after a step. Hand it over to let
   * another solver take a few steps. That solver may work in other coordinates, so the condition
   * should ask the new point only for its value, noise, residual or defect, and this ascent only
   * for {@link #steps} and {@link #error}.
   */
  Ascent until(Predicate<Iterate> enough);
}
