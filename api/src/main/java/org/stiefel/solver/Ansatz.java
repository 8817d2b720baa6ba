package org.stiefel.solver;

/**
 * The parts of the paper's SCF iterations: find the P̂ that maximizes a model of f at the current
 * P, rotate it to P̂Q, and go there.
 *
 * <p>Where a theorem covers the objective, each such step gains, and {@link #offer} checks that it
 * does. Elsewhere {@code offer} may refuse a step and raise a level shift σ, which shortens the
 * next.
 */
public interface Ansatz {
  /** Whether to make another step: the run is not finished, and some shift may yet gain. */
  boolean continues();

  /**
   * A positive multiple of M⁻¹G + σP at the current point, which the next call overwrites. G is the
   * Euclidean gradient after each operator that the theory needs semidefinite has been shifted to
   * be so, which changes f by a constant.
   */
  Direction gradient();

  /** H(P) + 2σ·MPPᵀM at the current point. It is valid until the next call or step. */
  LinearMap matrix();

  /** H at any point, without a shift. It stays valid for as long as this ascent's problem does. */
  LinearMap matrixAt(Iterate point);

  /** Any matrix plus the shift 2σ·MPPᵀM of the current point. It is valid until the next step. */
  LinearMap shifted(LinearMap matrix);

  /** The orthonormal polar factor of a matrix. */
  Iterate polarFactor(Direction matrix);

  /** A basis of the eigenspace of the k largest eigenvalues; for a large matrix, a rough one. */
  Iterate topEigenspace(LinearMap matrix);

  /** Turns the latest polar factor or eigenspace P̂ into P̂Q, with the Q of the Ansatz. */
  Iterate align(Iterate hat);

  /**
   * Moves to a point, as one step, if that gains enough; or to Anderson's extrapolation of the last
   * steps, if that gains more. The argument's contents are undefined after a move.
   *
   * @return whether the run moved
   */
  boolean offer(Iterate next);
}
