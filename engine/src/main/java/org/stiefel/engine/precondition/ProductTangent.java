package org.stiefel.engine.precondition;

import java.util.List;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * The tangent preconditioners of several unknowns, side by side.
 *
 * <p>If rotating all unknowns alike changes nothing, the Hessian is singular along the directions
 * PΩ with a skew Ω. Those are removed, before and after, so that the whole stays symmetric.
 */
final class ProductTangent implements TangentPreconditioner {
  private final Point point;
  private final List<Part> parts;

  /** Each unknown's share in a common rotation. The largest takes most, as it has most rounding. */
  private final double[] shares;

  /**
   * One unknown.
   *
   * @param factor brings its preconditioner to the scale of the inverse Hessian
   * @param size that of the terms of its gradient
   */
  record Part(Unknown unknown, TangentPreconditioner tangent, double factor, double size) {}

  ProductTangent(Point point, List<Part> parts) {
    this.point = point;
    this.parts = parts;
    double total = parts.stream().mapToDouble(Part::size).sum();
    shares =
        parts.stream()
            .mapToDouble(part -> total > 0 ? part.size / total : 1.0 / parts.size())
            .toArray();
  }

  @Override
  public Dense apply(Dense r, Dense z) {
    boolean invariant = point.maximand.isInvariant();
    if (invariant) {
      Dense torque = Manifold.skew(point.x().transposeTimes(r));
      for (int i = 0; i < shares.length; i++) {
        Products.multiply(-shares[i], rows(i, point.block().mx), torque, 1, rows(i, r));
      }
    }
    Dense stack = point.maximand.manifold.newStack(r);
    List<Dense> squares = Manifold.squares(stack);
    Dense turn = point.maximand.square();
    for (int i = 0; i < shares.length; i++) {
      parts
          .get(i)
          .unknown
          .squareOf(squares.get(i))
          .set(parts.get(i).tangent.apply(rows(i, r), rows(i, z)));
      rows(i, z).scale(parts.get(i).factor);
      if (invariant) {
        Products.multiplyTransposed(shares[i], rows(i, point.block().mx), rows(i, z), 1, turn);
      }
    }
    if (invariant) {
      Products.multiply(-1, point.x(), Manifold.skew(turn), 1, z);
    }
    return stack;
  }

  @Override
  public void reach(Dense target, Dense z) {
    List<Dense> squares = Manifold.squares(target);
    for (int i = 0; i < shares.length; i++) {
      parts.get(i).tangent.reach(parts.get(i).unknown.squareOf(squares.get(i)), rows(i, z));
    }
  }

  private Dense rows(int unknown, Dense x) {
    return parts.get(unknown).unknown.padded(x);
  }
}
