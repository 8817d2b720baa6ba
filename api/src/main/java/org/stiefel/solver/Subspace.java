package org.stiefel.solver;

/**
 * A search space with an orthonormal basis W, which spans the current point, its last step and k
 * directions more. Only those are ever multiplied by an input.
 */
public interface Subspace extends AutoCloseable {
  /**
   * Writes k directions that span the preconditioned residual at the current point. Unlike those of
   * {@link Ascent#precondition}, they may be rotated, to keep large and small columns apart.
   */
  Direction preconditionedResidual(Direction out);

  /**
   * Adds directions, and restricts the objective to the space.
   *
   * @param directions are overwritten
   * @return the ascent of f(WZ), from the Z that is the current point. It has the guarantee of the
   *     whole problem. Its steps are off the record, and it knows no tolerance: it ends after
   *     {@link Tuning.Locg#mostInnerSteps}, or sooner by {@link Ascent#until}. It serves until
   *     {@link #move}.
   */
  Ascent extend(Direction directions);

  /** How many steps on the restriction cost about as much as one extension. */
  int affordableSteps();

  /**
   * Moves to WZ, as one step, for the Z that the restriction has reached. If Z has not moved, it
   * takes no step, and computes its products afresh in case their rounding was the cause.
   *
   * @return whether another extension is worth trying
   */
  boolean move();

  /** Hands the point back to the ascent. */
  @Override
  void close();
}
