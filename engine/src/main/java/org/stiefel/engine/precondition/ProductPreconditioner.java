package org.stiefel.engine.precondition;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Held;
import org.stiefel.engine.model.Hessian;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;

/** For several unknowns: each has the preconditioner of its own problem, with the others held. */
public final class ProductPreconditioner implements Preconditioner {
  private final List<Held> unknowns;
  private final List<Preconditioner> parts;

  /** Joins the preconditioners of the unknowns of an objective. */
  public ProductPreconditioner(Maximand joint, List<Preconditioner> parts) {
    unknowns = Held.each(joint);
    this.parts = parts;
  }

  /** The preconditioner of one unknown. */
  public Preconditioner of(int unknown) {
    return parts.get(unknown);
  }

  @Override
  public BlockMap forStep(Point point) {
    List<BlockMap> maps =
        IntStream.range(0, parts.size())
            .mapToObj(i -> parts.get(i).forStep(unknowns.get(i).at(point)))
            .toList();
    return (x, y) -> {
      for (int i = 0; i < maps.size(); i++) {
        Unknown unknown = point.maximand.space.unknowns.get(i);
        maps.get(i).apply(unknown.of(x), unknown.padded(y));
      }
    };
  }

  @Override
  public TangentPreconditioner tangent(Point point, Dense multiplier) {
    List<Dense> multipliers = Manifold.squares(multiplier);
    List<ProductTangent.Part> tangents = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      Point own = unknowns.get(i).at(point);
      Unknown unknown = point.maximand.space.unknowns.get(i);
      TangentPreconditioner tangent =
          parts.get(i).tangent(own, unknown.squareOf(multipliers.get(i)));
      tangents.add(
          new ProductTangent.Part(
              unknown,
              tangent,
              tangent.isToScale() ? 1 : scaleOf(tangent, own),
              own.gradientSize()));
    }
    return new ProductTangent(point, tangents);
  }

  /** The factor that makes T the inverse of the Hessian along one random direction. */
  private static double scaleOf(TangentPreconditioner tangent, Point own) {
    Dense r = own.maximand.random(new SplittableRandom(18));
    Dense z = r.copy();
    tangent.apply(r, z);
    double energy = r.dot(z);
    Hessian.rough(own).apply(z, r);
    double scale = energy / (Math.abs(z.dot(r)) + own.defect() * z.dot(z) / z.columns);
    return scale > 0 && Double.isFinite(scale) ? scale : 1;
  }
}
