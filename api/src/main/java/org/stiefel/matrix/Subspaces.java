package org.stiefel.matrix;

import java.util.Arrays;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Svd;

/** Canonical angles and distances between the column spaces of two matrices. */
public final class Subspaces {
  private Subspaces() {}

  /**
   * The canonical angles in radians, largest first, as many as the narrower matrix has columns.
   * Each comes from its sine and its cosine together, so tiny angles are accurate too.
   *
   * @throws InvalidInputException if the heights differ or columns are dependent
   */
  public static double[] canonicalAngles(Matrix x, Matrix y) {
    if (x.rows() != y.rows()) {
      throw new InvalidInputException(
          "the subspaces lie in different spaces: " + x.rows() + " and " + y.rows() + " rows");
    }
    Dense wide = basis(x.columns() >= y.columns() ? x : y);
    Dense narrow = basis(x.columns() >= y.columns() ? y : x);
    Dense overlap = wide.transposeTimes(narrow);
    double[] cosines = new Svd(overlap).values;
    double[] sines = new Svd(narrow.add(-1, wide.times(overlap))).values;
    double[] angles = new double[sines.length];
    Arrays.setAll(angles, i -> Math.atan2(sines[i], cosines[cosines.length - 1 - i]));
    return angles;
  }

  /** The distance ‖sin Θ‖_F, where Θ holds the canonical angles. */
  public static double distance(Matrix x, Matrix y) {
    return Math.sqrt(
        Arrays.stream(canonicalAngles(x, y)).map(angle -> Math.pow(Math.sin(angle), 2)).sum());
  }

  private static Dense basis(Matrix x) {
    if (x.columns() > 0 && x.columns() <= x.rows() && Double.isFinite(x.norm())) {
      Svd svd = new Svd(Storage.dense(x));
      if (svd.values[x.columns() - 1] > 1e-14 * svd.values[0]) {
        return svd.left;
      }
    }
    throw new InvalidInputException("the columns of a " + x + " are not finite and independent");
  }
}
