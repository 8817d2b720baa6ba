package org.stiefel.engine.precondition;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;

/**
 * Factors U for which H − UUᵀ has the span of P lowered, out of the way of the other eigenvalues.
 */
public final class Lowering {
  private Lowering() {}

  /** The U with UUᵀ = MP·(Y − level·I)·PᵀM, for a Y with no eigenvalue below the level. */
  public static Dense by(Point point, Eigen y, double level) {
    return of(point, y.vectors, j -> y.values[j] - level);
  }

  /**
   * Where rotations change nothing, the span of P goes well below the least eigenvalue μ of Λ. Each
   * column goes down by its own stiffness, so that none adds rounding beyond its own.
   */
  public static Dense ofSpan(Point point, Stiffness stiffness) {
    double[] values = stiffness.multiplier.values;
    double least = values[values.length - 1];
    return of(
        point, stiffness.multiplier.vectors, j -> 2 * (values[j] - least) + stiffness.ofColumns[j]);
  }

  private static Dense of(Point point, Dense rotation, IntToDoubleFunction depth) {
    double[] roots = new double[rotation.columns];
    Arrays.setAll(roots, j -> Math.sqrt(Math.max(0, depth.applyAsDouble(j))));
    return point.block().mx.times(rotation.copy().scaleColumns(roots));
  }
}
