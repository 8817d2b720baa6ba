package org.stiefel.engine.model;

import java.util.function.Supplier;
import org.stiefel.kernel.Dense;

/**
 * The KKT condition at a point, as accurately as it is known, in the units of the point's maximand.
 *
 * @param noise roughly the rounding error in the value
 * @param ceiling a value that is known never to be exceeded, or ∞
 * @param multiplier a symmetric estimate S of Λ
 * @param remainder gives G − MPS, while the point is unchanged
 */
public record Kkt(
    double value, double noise, double ceiling, Dense multiplier, Supplier<Dense> remainder) {
  /** The same, with at least this much noise. */
  public Kkt withNoise(double least) {
    return new Kkt(value, Math.max(noise, least), ceiling, multiplier, remainder);
  }

  /** The condition as the point itself has it. */
  public static Kkt at(Point point) {
    return new Kkt(
        point.value(),
        point.noise(),
        Double.POSITIVE_INFINITY,
        point.symmetricMultiplier(),
        () -> point.gradient(point.x().copy()));
  }
}
