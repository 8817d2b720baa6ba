package org.stiefel.applications.estimate;

import java.util.List;
import java.util.stream.IntStream;
import org.stiefel.MatrixExpression;
import org.stiefel.Objective;
import org.stiefel.applications.statistics.Side;
import org.stiefel.matrix.Matrix;

/** The row penalty, by which olda and olsr select columns. */
final class Selection {
  /** Deviations that differ by more than this decide more of the selection than the data does. */
  private static final double UNEVEN = 10;

  private Selection() {}

  /** The weight times the sum of the lengths of the rows of P. */
  static Objective penalty(double weight) {
    return MatrixExpression.unknown().l21().times(weight);
  }

  /** Tells the user what the selection does not show. */
  static void remark(Matrix p, Side side, FitSettings options, List<String> notices) {
    if (!options.standardize() && Units.spread(side) > UNEVEN) {
      notices.add(
          side.schema().name()
              + ": the row penalty weighs each column in its own units, which differ widely;"
              + " --standardize treats them alike");
    }
    long kept = IntStream.range(0, p.rows()).filter(i -> p.rows(i, i + 1).norm() > 0).count();
    if (kept == p.rows() && kept > p.columns()) {
      notices.add("the row penalty has dropped no column; raise it to keep fewer");
    }
  }
}
