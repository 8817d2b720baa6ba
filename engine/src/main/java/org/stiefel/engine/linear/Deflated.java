package org.stiefel.engine.linear;

import java.util.Arrays;
import java.util.Optional;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Factor;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;

/**
 * The inverse of S + UUᵀ from a factor of the indefinite S, by Woodbury's formula. With C = I +
 * UᵀS⁻¹U, Haynsworth's theorem says that S + UUᵀ is definite exactly when C has as many negative
 * eigenvalues as S.
 *
 * @param solved S⁻¹U
 * @param middle C⁻¹
 */
record Deflated(Factor indefinite, Dense solved, Dense middle) implements Factor {
  /** A factor of S + UUᵀ, or of S where that is definite itself; empty if neither is. */
  static Optional<Factor> ifDefinite(Factor factor, Dense u) {
    if (factor.negatives() == 0) {
      return Optional.of(factor);
    }
    if (factor.negatives() > u.columns) {
      return Optional.empty();
    }
    Dense solved = factor.solve(u.copyIn(factor.field()));
    Eigen capacitance = Eigen.ofGraded(u.transposeTimes(solved).symmetrize().addDiagonal(1));
    long negatives = Arrays.stream(capacitance.values).filter(value -> value < 0).count();
    return negatives == factor.negatives()
            && Arrays.stream(capacitance.values).allMatch(value -> value != 0)
        ? Optional.of(new Deflated(factor, solved, capacitance.apply(value -> 1 / value)))
        : Optional.empty();
  }

  @Override
  public int order() {
    return indefinite.order();
  }

  @Override
  public Field field() {
    return solved.field();
  }

  @Override
  public Dense solve(Dense b) {
    Dense coefficients = middle.times(solved.transposeTimes(b));
    return Products.multiply(-1, solved, coefficients, 1, indefinite.solve(b));
  }

  @Override
  public int negatives() {
    return 0;
  }
}
