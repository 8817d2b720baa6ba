package org.stiefel.engine.functions;

import java.util.Optional;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.spi.ComplexMatrixFunction;

/** X⁻¹. */
public final class Inv implements ComplexMatrixFunction {
  @Override
  public String name() {
    return "inv";
  }

  @Override
  public String description() {
    return "the inverse of a square matrix";
  }

  @Override
  public boolean givesNumber() {
    return false;
  }

  @Override
  public boolean isSpectral() {
    return true;
  }

  @Override
  public Optional<ComplexLocal> at(ComplexMatrix x) {
    return Inversion.of(x).map(Near::new);
  }

  private record Near(Inversion at) implements ComplexLocal {
    @Override
    public ComplexMatrix value() {
      return at.inverse();
    }

    @Override
    public ComplexMatrix gradient(ComplexMatrix weights) {
      return at.rate(weights.adjoint()).adjoint();
    }

    @Override
    public Optional<ComplexMatrix> rate(ComplexMatrix v) {
      return Optional.of(at.rate(v));
    }

    /** With Y = X⁻¹ and R = −YWᴴY, the gradient is Rᴴ, and R changes by −YVR − RVY. */
    @Override
    public Optional<ComplexMatrix> gradientRate(ComplexMatrix weights, ComplexMatrix v) {
      ComplexMatrix y = at.inverse();
      ComplexMatrix r = at.rate(weights.adjoint());
      return Optional.of(y.times(v).times(r).plus(r.times(v).times(y)).times(-1).adjoint());
    }
  }
}
