package org.stiefel.solver;

/**
 * A search space with an orthonormal basis W, which spans the current point, its last step and k
 * directions more. Only those are ever multiplied by an input.
 */
public interface Subspace extends AutoCloseable {
  /**
   * Adds directions, and restricts the objective to the space.
   *
   * @param directions are overwritten
   * @return the ascent of f(WZ), from the Z that is the current point. Its steps are off the
   *     record. It has the guarantee of the whole problem.
   */
  Ascent extend(Direction directions);

  /** How many steps on the restriction cost about as much as one extension. */
  int affordableSteps();

  /**
   * Moves to WZ, as one step, for the Z that the restriction has reached.
   *
   * @return false if Z has not moved, although the space was free of gathered rounding
   */
  boolean move();

  /** Hands the point back to the ascent. */
  @Override
  void close();
}
