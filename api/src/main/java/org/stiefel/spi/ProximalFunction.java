package org.stiefel.spi;

import java.util.Optional;
import org.stiefel.matrix.Matrix;

/**
 * A convex function h of a real matrix of any shape, which may have kinks, given by its proximal
 * map. It is finite everywhere, and immutable. Register it as a {@link MatrixFunction}.
 *
 * <p>Where its argument is an unknown, the zeros that the map leaves are exact in the answer.
 */
public interface ProximalFunction extends MatrixFunction {
  /** Returns h(X). */
  double value(Matrix x);

  /** The Z that minimizes step · h(Z) + ‖Z − X‖²/2, for a positive step. */
  Matrix prox(Matrix x, double step);

  @Override
  default boolean givesNumber() {
    return true;
  }

  @Override
  default Curvature curvature() {
    return Curvature.CONVEX;
  }

  /** The value, and a subgradient from a step so short that about half the digits remain. */
  @Override
  default Optional<Local> at(Matrix x) {
    double value = value(x);
    double size = x.norm() > 0 ? x.norm() : 1;
    double step = Math.sqrt(Math.ulp(1.0)) * size * (value == 0 ? 1 : size / Math.abs(value));
    Matrix slope = x.minus(prox(x, step)).times(1 / step);
    return Optional.of(
        new Local() {
          @Override
          public Matrix value() {
            return Matrix.ofRowMajor(1, 1, value);
          }

          @Override
          public Matrix gradient(Matrix weights) {
            return slope.times(weights.get(0, 0));
          }
        });
  }
}
