package org.stiefel.engine.formula;

import java.util.function.Function;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.ScalarAtom;
import org.stiefel.spi.Sign;

/**
 * tr(PᵀAPN) for a semidefinite N: Brockett's function, in the eigenvectors of N. A shift of A
 * changes it by a constant, and makes it convex.
 */
public record WeightedTrace(ComplexMatrix weights) implements ScalarAtom {
  /** The parameter A. */
  public static final String MATRIX = "A";

  @Override
  public Declaration declaration() {
    return Declaration.npdo(
            Bound.inequality(1, 1).requiring(Bound.Requirement.SEMIDEFINITE_AFTER_SHIFT))
        .withComplexCores();
  }

  @Override
  public Sign sign(Function<String, Sign> coreSign) {
    Sign core = coreSign.apply(MATRIX);
    return core.isNonnegative() ? Sign.NONNEGATIVE : core.isNonpositive() ? Sign.NONPOSITIVE : core;
  }

  @Override
  public double value(Cores at) {
    return at.complexCore(MATRIX).dot(weights);
  }

  @Override
  public void differentiate(Cores at, Derivative out) {
    out.add(MATRIX, weights);
  }
}
