package org.stiefel.engine.functions;

import java.util.Optional;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.spi.ComplexMatrixFunction;

/** ln det X, where the determinant is not a negative number or zero. */
public final class LogDet implements ComplexMatrixFunction {
  /** A determinant whose argument is this near ±π is negative but for rounding. */
  private static final double CUT = 1e-6;

  @Override
  public String name() {
    return "logdet";
  }

  @Override
  public String description() {
    return "the logarithm of a positive determinant";
  }

  @Override
  public boolean givesNumber() {
    return true;
  }

  @Override
  public boolean isSpectral() {
    return true;
  }

  @Override
  public Optional<ComplexLocal> at(ComplexMatrix x) {
    return Inversion.of(x).filter(at -> Math.abs(at.argument()) < Math.PI - CUT).map(Near::new);
  }

  private record Near(Inversion at) implements ComplexLocal {
    @Override
    public ComplexMatrix value() {
      return ComplexMatrix.ofRowMajor(1, 1, at.logSize(), at.argument());
    }

    @Override
    public ComplexMatrix gradient(ComplexMatrix weights) {
      return at.inverse().adjoint().times(weights.real(0, 0), weights.imaginary(0, 0));
    }

    /** It is tr(X⁻¹V). */
    @Override
    public Optional<ComplexMatrix> rate(ComplexMatrix v) {
      ComplexMatrix y = at.inverse().adjoint();
      return Optional.of(ComplexMatrix.ofRowMajor(1, 1, y.dot(v), y.times(0, 1).dot(v)));
    }

    @Override
    public Optional<ComplexMatrix> gradientRate(ComplexMatrix weights, ComplexMatrix v) {
      return Optional.of(at.rate(v).adjoint().times(weights.real(0, 0), weights.imaginary(0, 0)));
    }
  }
}
