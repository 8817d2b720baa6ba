package org.stiefel.matrix;

import java.util.Arrays;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;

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
    double[] cosines = singularValues(overlap);
    double[] sines = singularValues(narrow.add(-1, wide.times(overlap)));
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
    // The check for finite entries must come first: ojAlgo's SVD never returns from a NaN.
    if (x.columns() > 0 && x.columns() <= x.rows() && Double.isFinite(x.norm())) {
      // Errors are relative to the longest column, so all are given the same size.
      Dense scaled = Storage.dense(x).copy();
      for (int j = 0; j < scaled.columns; j++) {
        normalize(scaled.columns(j, j + 1));
      }
      SingularValue<Double> svd = SingularValue.R064.make();
      svd.decompose(Storage.matrix(scaled).toOjAlgo());
      double[] values = new double[scaled.columns];
      svd.getSingularValues(values);
      if (values[values.length - 1] > 1e-14 * values[0]) {
        return Storage.dense(Matrix.of(svd.getU()));
      }
    }
    throw new InvalidInputException("the columns of a " + x + " are not finite and independent");
  }

  /** The singular values, largest first, of a matrix that is not wider than tall. */
  private static double[] singularValues(Dense a) {
    Dense scaled = a.copy();
    double scale = normalize(scaled);
    SingularValue<Double> svd = SingularValue.R064.make();
    svd.computeValuesOnly(Storage.matrix(scaled).toOjAlgo());
    double[] values = new double[a.columns];
    svd.getSingularValues(values);
    Arrays.setAll(values, i -> scale * values[i]);
    return values;
  }

  /** Divides by a power of two that brings the largest entry near 1, and returns that power. */
  private static double normalize(Dense a) {
    double scale = Math.scalb(1.0, Math.getExponent(a.maxAbs()));
    a.scale(1 / scale);
    return scale;
  }
}
