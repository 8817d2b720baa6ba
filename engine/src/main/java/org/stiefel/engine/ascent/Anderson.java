package org.stiefel.engine.ascent;

import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Lazy;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Dense;

/** Anderson's extrapolation of a fixed-point iteration x ↦ g(x) from its last few steps. */
final class Anderson {
  /** The share of its diagonal that keeps the Gram matrix of the differences definite. */
  private static final double RIDGE = 1e-10;

  /** Coefficients beyond this come from dependent differences. */
  private static final double LARGEST_COEFFICIENT = 1e12;

  private final Alignment alignment;
  private final int depth;
  private final Lazy<Point> extrapolated;

  /**
   * Slot i holds the differences of the residuals g − x and of the images g; the last, their
   * values.
   */
  private final Buffers residuals;

  private final Buffers images;
  private final Dense gram;
  private int seen;

  /** Extrapolates from up to {@code depth} steps, and aligns the outcome like the steps. */
  Anderson(Maximand maximand, Alignment alignment, int depth) {
    this.alignment = alignment;
    this.depth = depth;
    extrapolated = new Lazy<>(() -> new Point(maximand));
    residuals = new Buffers(depth + 1);
    images = new Buffers(depth + 1);
    gram = new Dense(depth, depth);
  }

  /** Notes a step with this gain, and replaces its end by the extrapolation if that gains more. */
  void improve(Point from, Point to, double gain) {
    if (depth > 0 && extrapolate(from.x(), to.x(), extrapolated.get().x())) {
      Point point = extrapolated.get();
      Block block = point.block();
      point.maximand.manifold.polar(block.x, block.mx);
      alignment.align(block, null);
      block.multiply();
      if (point.evaluate().gainOver(from) > gain) {
        to.swap(point);
      }
    }
  }

  /** Forgets the past, as when the map has changed. */
  void reset() {
    seen = 0;
  }

  /**
   * Notes that x maps to g. Returns false, leaving {@code out} undefined, if there is no earlier
   * step, or the steps are dependent.
   */
  private boolean extrapolate(Dense x, Dense g, Dense out) {
    Dense residual = residuals.like(depth, x);
    Dense image = images.like(depth, x);
    int count = Math.min(seen, depth);
    out.set(g).add(-1, x);
    if (count > 0) {
      int slot = (seen - 1) % depth;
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
      system.increment(i, i, RIDGE * system.get(i, i));
      coefficients.set(i, 0, residual.dot(residuals.like(i, x)));
    }
    Cholesky factor = count == 0 ? null : Cholesky.overwrite(system).orElse(null);
    if (factor == null || !(factor.solve(coefficients).maxAbs() < LARGEST_COEFFICIENT)) {
      return false;
    }
    out.set(g);
    for (int i = 0; i < count; i++) {
      out.add(-coefficients.get(i, 0), images.like(i, x));
    }
    return true;
  }
}
