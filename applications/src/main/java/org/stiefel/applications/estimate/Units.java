package org.stiefel.applications.estimate;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.statistics.Side;
import org.stiefel.internal.Text;
import org.stiefel.matrix.Matrix;

/**
 * Columns in very different units. A single score's ratio does not depend on the length of its
 * loadings, so it can be found under a metric that evens the units out, and be normalized after.
 */
final class Units {
  /** Deviations that differ by half of the digits leave none to the smaller variance in a sum. */
  private static final double WILD = 1e8;

  /** Several orthonormal scores lose their accuracy a few decades beyond this. */
  private static final double WIDEST = 1e18;

  private Units() {}

  /** Refuses units that no ratio under PᵀP = I can resolve. */
  static void requireResolvable(Side side, int k, FitSettings options) {
    if (k > 1
        && options.ridge().orElse(0) == 0
        && options.metric().isEmpty()
        && options.dataMetric().isEmpty()
        && spread(side) > WIDEST) {
      throw new InvalidInputException(
          "%s: one column varies %s times as much as another, too much for accurate orthonormal loadings; give --standardize"
              .formatted(side.schema().name(), Text.brief(spread(side))));
    }
  }

  /** Whether to find the one score of these sides under a covariance as metric. */
  static boolean callForMetric(List<Side> sides, int k, FitSettings options) {
    return k == 1
        && !options.selects()
        && options.metric().isEmpty()
        && options.dataMetric().isEmpty()
        && sides.stream().allMatch(side -> side.summary().within().isFormed())
        && sides.stream().anyMatch(side -> spread(side) > WILD);
  }

  /** One column of loadings, with the length 1. */
  static Matrix normalized(Matrix p) {
    return p.times(1 / p.norm());
  }

  /** Names the likely cause, and the remedy, if a solve has stalled. */
  static void remark(Result result, Side side, List<String> notices) {
    if (result.status() == Status.STALLED && spread(side) > WILD) {
      notices.add(
          side.schema().name() + ": its columns have very different units; give --standardize");
    }
  }

  /** The largest standard deviation over the least. */
  static double spread(Side side) {
    DoubleSummaryStatistics variances =
        Arrays.stream(side.summary().variances().toRowMajor()).summaryStatistics();
    return Math.sqrt(variances.getMax()) / Math.sqrt(variances.getMin());
  }
}
