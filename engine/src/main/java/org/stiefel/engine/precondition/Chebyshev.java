package org.stiefel.engine.precondition;

import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.model.Space;
import org.stiefel.kernel.Dense;

/** A fixed polynomial in H that approximates (σI − H)⁻¹. It needs nothing but products. */
final class Chebyshev implements BlockMap {
  private static final int DEGREE = 8;

  private final BlockMap operator;
  private final double shift;
  private final double centre;
  private final double halfWidth;
  private final Buffers buffers = new Buffers(3);

  /** For an H whose spectrum lies in {@code range}; σ is just above it. */
  Chebyshev(BlockMap operator, Space.Range range) {
    this.operator = operator;
    double width = range.high() - range.low();
    // A polynomial of degree d resolves about 1/d² of the spectrum; a smaller gap gains nothing.
    double gap = width / (2.0 * DEGREE * DEGREE);
    shift = range.high() + gap;
    halfWidth = width / 2;
    centre = gap + halfWidth;
  }

  @Override
  public void apply(Dense b, Dense x) {
    Dense residual = buffers.like(0, b).set(b);
    Dense step = buffers.like(1, b).combine(0, 1 / centre, b);
    Dense image = buffers.like(2, b);
    x.set(step);
    double rho = halfWidth / centre;
    for (int degree = 0; degree < DEGREE; degree++) {
      operator.apply(step, image);
      residual.add(1, image).add(-shift, step);
      double next = 1 / (2 * centre / halfWidth - rho);
      x.add(1, step.combine(next * rho, 2 * next / halfWidth, residual));
      rho = next;
    }
  }
}
