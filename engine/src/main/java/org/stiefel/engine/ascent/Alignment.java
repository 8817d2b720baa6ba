package org.stiefel.engine.ascent;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.analysis.Group;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.model.Adjoint;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Polar;
import org.stiefel.kernel.Products;

/** Rotates the columns of each group by the polar factor that its atoms ask for. */
public final class Alignment {
  /** PᵀD counts as symmetric and semidefinite if it errs by no more than this share. */
  private static final double ALIGNED = 1e-11;

  private final Maximand maximand;
  private final List<Group> groups;
  private final Adjoint adjoint;

  public Alignment(Maximand maximand, List<Group> groups) {
    this.maximand = maximand;
    this.groups = groups;
    adjoint = new Adjoint(maximand);
  }

  /**
   * Aligns X and MX of {@code block}, but not its other images.
   *
   * @param weighedAt the point whose φⱼ pool the linear atoms; null to align pinned groups only
   */
  public void align(Block block, @Nullable Point weighedAt) {
    Dense rotation = maximand.square().addDiagonal(1);
    boolean rotated = false;
    for (Group group : groups) {
      if (group.pinned() || weighedAt != null) {
        int[] columns = group.columns(maximand.k);
        Dense target =
            weighedAt == null || group.pinned()
                ? core(block.x, group)
                : pooledCore(block.x, group, weighedAt);
        Indexing.addToPrincipal(1, Polar.of(target).addDiagonal(-1), columns, rotation);
        rotated = true;
      }
    }
    if (rotated) {
      block.rotate(rotation);
    }
  }

  /** Whether the point lies in the set ℙ of every pinned group. */
  boolean contains(Point point) {
    for (Group group : groups) {
      if (group.pinned()) {
        Dense core = core(point.x(), group);
        double allowed = ALIGNED * core.norm();
        if (core.transpose().add(-1, core).norm() > allowed
            || Eigen.valuesOf(core)[core.rows - 1] < -allowed) {
          return false;
        }
      }
    }
    return true;
  }

  private Dense block(int input) {
    return maximand.space.inputs.get(input).block().orElseThrow();
  }

  private Dense core(Dense x, Group group) {
    return Indexing.rows(x.transposeTimes(block(group.block())), group.columns(maximand.k));
  }

  private Dense pooledCore(Dense x, Group group, Point weighedAt) {
    adjoint.of(weighedAt, group.leaves());
    Dense sum = maximand.square();
    for (int i = 0; i < maximand.space.inputs.size(); i++) {
      Dense factor = adjoint.factor(i);
      if (factor != null && maximand.space.inputs.get(i).block().isPresent()) {
        Products.multiply(1, x.transposeTimes(block(i)), factor, 1, sum);
      }
    }
    return Indexing.principal(sum, group.columns(maximand.k));
  }
}
