package org.stiefel.solver;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.stiefel.Approach;
import org.stiefel.Options;
import org.stiefel.spi.Search;

/**
 * One run, with all that the built-in solvers use. As for any {@link Search}, the value is to be
 * maximized, and no step lowers it. The engine judges each step, keeps the history and the budgets,
 * and says when the run is finished.
 */
public interface Ascent extends Search {
  /** The options of the solve. */
  Options options();

  /** The constants that steer the built-in solvers. */
  Tuning tuning();

  /** The shape of the problem, and what it affords. */
  Structure structure();

  /** The current point. It follows every step. */
  Iterate current();

  /** The steps so far, those of earlier solvers included. */
  int steps();

  /** How far the current point is from converged, in the units of the tolerance. */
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

  /** The parts of an SCF iteration under one approach: the gradient or H(P), and the alignment. */
  Ansatz ansatz(Approach approach);

  /** The gradient, Hessian products and a retraction, at whatever point is current. */
  TangentModel tangentModel();

  /** Opens a search space on the current point. Until it is closed, only it may move the point. */
  Subspace subspace();

  /**
   * Lets {@code climb} go on with this run in the eigenvectors of the objective's quadratic part.
   * The Hessian is nearly diagonal there, and the tangent model's preconditioner nearly exact.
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
   * another solver take a few steps.
   */
  Ascent until(Predicate<Iterate> enough);
}
