package org.stiefel.spark;

import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.linalg.SparseVector;

/** A sample's entries that are not zero, and the number of its class. Blocks are row-major. */
final class CachedRow implements Serializable {
  @Serial private static final long serialVersionUID = 1L;

  final int group;
  private final int[] indices;
  private final double[] values;

  private CachedRow(int group, int[] indices, double[] values) {
    this.group = group;
    this.indices = indices;
    this.values = values;
  }

  /**
   * The mean where it exceeds the standard deviation, so that most entries are not zero; else 0.
   */
  static double[] origin(double[] mean, double[] variances) {
    double[] origin = new double[mean.length];
    Arrays.setAll(origin, j -> Math.abs(mean[j]) > Math.sqrt(variances[j]) ? mean[j] : 0);
    return origin;
  }

  /** The row x − origin. */
  static CachedRow of(SparseVector x, SparseVector origin, int group) {
    int[] own = x.indices();
    int[] shifted = origin.indices();
    int[] indices = new int[own.length + shifted.length];
    double[] values = new double[indices.length];
    int size = 0;
    int a = 0;
    int b = 0;
    while (a < own.length || b < shifted.length) {
      int inOwn = a < own.length ? own[a] : Integer.MAX_VALUE;
      int inShifted = b < shifted.length ? shifted[b] : Integer.MAX_VALUE;
      double entry = inOwn <= inShifted ? x.values()[a++] : 0;
      double shift = inShifted <= inOwn ? origin.values()[b++] : 0;
      indices[size] = Math.min(inOwn, inShifted);
      values[size++] = entry - shift;
    }
    return new CachedRow(group, Arrays.copyOf(indices, size), Arrays.copyOf(values, size));
  }

  /** Writes this range of the row over zeros. */
  void copyTo(Range range, double[] entries) {
    for (int e = 0; e < indices.length; e++) {
      if (range.contains(indices[e])) {
        entries[indices[e] - range.from()] = values[e];
      }
    }
  }

  /** Adds xᵀP to the scores, where x is this range of the row. */
  void addProduct(Range range, double[] p, double[] scores) {
    for (int e = 0; e < indices.length; e++) {
      if (range.contains(indices[e])) {
        int start = (indices[e] - range.from()) * scores.length;
        for (int j = 0; j < scores.length; j++) {
          scores[j] += values[e] * p[start + j];
        }
      }
    }
  }

  /** Adds x · scoresᵀ to the sums, where x is this range of the row. */
  void addOuterProduct(Range range, double[] scores, double[] sums) {
    for (int e = 0; e < indices.length; e++) {
      if (range.contains(indices[e])) {
        int start = (indices[e] - range.from()) * scores.length;
        for (int j = 0; j < scores.length; j++) {
          sums[start + j] += values[e] * scores[j];
        }
      }
    }
  }
}
