package org.stiefel.spi;

import org.stiefel.matrix.Matrix;

/**
 * One run, as a strategy sees it. The engine implements this, and its searches are also {@link
 * org.stiefel.solver.Ascent}s, which offer much more.
 *
 * <p>It is always a maximization of a positive multiple of ±f, perhaps in other coordinates than
 * the user's.
 *
 * <p>In a complex problem, the methods that pass a {@link Matrix} refuse the solver by name. Those
 * of an ascent serve both fields.
 */
public interface Search {
  /** Whether the run has converged, stalled, been cancelled or spent its budget. */
  boolean isFinished();

  /** The current point. */
  Matrix point();

  /** The maximized value at the current point. */
  double value();

  /** The Riemannian gradient at the current point: a tangent direction of ascent. */
  Matrix ascentDirection();

  /** The KKT residual at the current point. */
  double residual();

  /**
   * Orthonormalizes an n×k candidate and moves there, as one step, if the value rises.
   *
   * @return whether the search moved
   */
  boolean offer(Matrix candidate);

  /** Lets the registered strategy of this name go on from the current point. */
  void handOver(String solver);
}
