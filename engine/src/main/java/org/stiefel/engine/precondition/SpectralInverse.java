package org.stiefel.engine.precondition;

import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Products;

/**
 * (λⱼ − H₀)⁻¹ for each canonical column j, outside the top eigenspace of H₀, where λⱼ is the j-th
 * eigenvalue of H₀. It takes all eigenvectors of H₀, and serves where the λⱼ lie too far apart for
 * one shift. It is only for objectives that ignore rotations, whose P is near that eigenspace.
 */
final class SpectralInverse {
  /** The share of a column's residual by which its eigenvalue may yet move. */
  private static final double DRIFT = 0.1;

  /** The share of the spectrum's width that keeps a divisor clear of its rounding. */
  private static final double LEAST_GAP = 1e-12;

  private final Eigen quadratic;
  private final Buffers buffers = new Buffers(2);

  SpectralInverse(Point point) {

    quadratic = Eigen.of(new QuadraticPart(point).scaled(1, point.maximand.space.square()));
  }

  /** The map at a point. Its result is in the canonical basis, unless it is turned back. */
  BlockMap at(Point point, boolean turnBack) {
    Eigen multiplier = point.canonicalBasis();
    return (residual, out) -> {
      Dense canonical =
          Products.multiply(1, residual, multiplier.vectors, 0, buffers.like(0, residual));
      Dense parts =
          Products.multiplyTransposed(
              1, quadratic.vectors, canonical, 0, buffers.like(1, residual));
      divide(parts, point.defect() / Math.sqrt(parts.columns));
      Products.multiply(1, quadratic.vectors, parts, 0, out);
      if (turnBack) {
        Products.multiplyInPlace(out, multiplier.vectors.transpose());
      }
    };
  }

  /** The top eigenvectors count as far away, since the residual hardly has a part along them. */
  private void divide(Dense parts, double residual) {
    double[] h = quadratic.values;
    double width = h[0] - h[h.length - 1] + Double.MIN_NORMAL;
    double damping = DRIFT * residual + LEAST_GAP * width;
    parts.divide((i, j) -> i < parts.columns ? width : h[j] - h[i] + damping);
  }
}
