package org.stiefel.engine.iterate;

import org.stiefel.engine.linear.Buffers;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;

/** Anderson's extrapolation of a fixed-point iteration x ↦ g(x) from its last few steps. */
final class Anderson {
  private static final int DEPTH = 6;

  /**
   * Slot i holds the differences of the residuals g − x and of the images g; the last, their
   * values.
   */
  private final Buffers residuals = new Buffers(DEPTH + 1);

  private final Buffers images = new Buffers(DEPTH + 1);
  private final Dense gram = new Dense(DEPTH, DEPTH);
  private int seen;

  /** Forgets the past, as when the map has changed. */
  void reset() {
    seen = 0;
  }

  /**
   * Notes that x maps to g. Returns false, leaving {@code out} undefined, if that is all it knows.
   */
  boolean extrapolate(Dense x, Dense g, Dense out) {
    Dense residual = residuals.like(DEPTH, x);
    Dense image = images.like(DEPTH, x);
    int count = Math.min(seen, DEPTH);
    out.set(g).add(-1, x);
    if (count > 0) {
      int slot = (seen - 1) % DEPTH;
      Dense difference = residuals.like(slot, x).set(out).add(-1, residual);
      images.like(slot, x).set(g).add(-1, image);
      for (int i = 0; i < count; i++) {
        gram.set(i, slot, difference.dot(residuals.like(i, x)));
        gram.set(slot, i, gram.get(i, slot));
      }
    }
    residual.set(out);
    image.set(g);
    seen++;
    Dense system = gram.window(0, 0, count, count).copy();
    Dense coefficients = new Dense(count, 1);
    for (int i = 0; i < count; i++) {
      system.increment(i, i, 1e-10 * system.get(i, i));
      coefficients.set(i, 0, residual.dot(residuals.like(i, x)));
    }
    Cholesky factor = count == 0 ? null : Cholesky.overwrite(system).orElse(null);
    if (factor == null || !(factor.solve(coefficients).maxAbs() < 1e12)) {
      return false;
    }
    out.set(g);
    for (int i = 0; i < count; i++) {
      out.add(-coefficients.get(i, 0), images.like(i, x));
    }
    return true;
  }
}
