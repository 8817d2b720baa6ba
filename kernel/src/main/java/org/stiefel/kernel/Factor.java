package org.stiefel.kernel;

/**
 * A factorization A = UᵀSU, up to a permutation, with U triangular and S = diag(±1). Threads may
 * share it.
 */
public interface Factor {
  /** The number of rows of A. */
  int order();

  /** That of A. A real factor also solves for a complex B, but not the other way round. */
  Field field();

  /** Overwrites B, which may be a window, with A⁻¹B and returns it. */
  Dense solve(Dense b);

  /** The number of negative eigenvalues of A, which by Sylvester's law is that of S. */
  int negatives();
}
