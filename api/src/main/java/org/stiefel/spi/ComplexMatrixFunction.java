package org.stiefel.spi;

import java.util.Optional;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;

/**
 * A {@link MatrixFunction} that also takes complex matrices; any other is refused for them. It is
 * written once, and must be real wherever its argument is.
 */
public interface ComplexMatrixFunction extends MatrixFunction {
  /**
   * The function near one matrix; empty outside its domain.
   *
   * @param x valid for as long as the result is used
   */
  Optional<ComplexLocal> at(ComplexMatrix x);

  @Override
  default Optional<Local> at(Matrix x) {
    return at(x.toComplex())
        .map(
            local ->
                new Local() {
                  @Override
                  public Matrix value() {
                    return local.value().real();
                  }

                  @Override
                  public Matrix gradient(Matrix weights) {
                    return local.gradient(weights.toComplex()).real();
                  }

                  @Override
                  public Optional<Matrix> rate(Matrix v) {
                    return local.rate(v.toComplex()).map(ComplexMatrix::real);
                  }

                  @Override
                  public Optional<Matrix> gradientRate(Matrix weights, Matrix v) {
                    return local
                        .gradientRate(weights.toComplex(), v.toComplex())
                        .map(ComplexMatrix::real);
                  }
                });
  }

  /** The value and the derivatives at one matrix X. One thread uses it. */
  interface ComplexLocal {
    /** Returns f(X). */
    ComplexMatrix value();

    /** The G with Re tr(Wᴴ df) = Re tr(Gᴴ dX), for weights W of the value's shape. */
    ComplexMatrix gradient(ComplexMatrix weights);

    /** The derivative of the value along V. If empty, the engine takes differences. */
    default Optional<ComplexMatrix> rate(ComplexMatrix v) {
      return Optional.empty();
    }

    /** The derivative of the gradient along V. If empty, the engine takes differences. */
    default Optional<ComplexMatrix> gradientRate(ComplexMatrix weights, ComplexMatrix v) {
      return Optional.empty();
    }
  }
}
