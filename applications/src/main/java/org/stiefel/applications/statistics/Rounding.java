package org.stiefel.applications.statistics;

import java.math.BigDecimal;
import java.util.stream.IntStream;
import org.stiefel.matrix.Matrix;

/** The error that numbers got when they were saved with a fixed count of decimals or of digits. */
final class Rounding {
  /** So many rows show the longest form that a column's numbers take. */
  private static final int ROWS_SEEN = 50;

  /** Numbers with more digits than this were not rounded enough to matter. */
  private static final int MOST_DIGITS = 10;

  private Rounding() {}

  /**
   * The variance of that error in each column, from the first rows. Whole numbers count as exact.
   */
  static double[] variances(Matrix rows) {
    Matrix top = rows.rows(0, Math.min(ROWS_SEEN, rows.rows()));
    return IntStream.range(0, top.columns()).mapToDouble(j -> variance(top, j)).toArray();
  }

  private static double variance(Matrix rows, int column) {
    int digits = 0;
    int decimals = 0;
    for (int i = 0; i < rows.rows() && digits <= MOST_DIGITS; i++) {
      double value = rows.get(i, column);
      if (value != Math.rint(value)) {
        BigDecimal written = BigDecimal.valueOf(value).stripTrailingZeros();
        digits = Math.max(digits, written.precision());
        decimals = Math.max(decimals, written.scale());
      }
    }
    if (decimals == 0 || digits > MOST_DIGITS) {
      return 0;
    }
    double sum = 0;
    for (int i = 0; i < rows.rows(); i++) {
      double leading = Math.floor(Math.log10(Math.abs(rows.get(i, column))));
      sum += Math.pow(100, Math.max(-decimals, leading + 1 - digits)) / 12;
    }
    return sum / rows.rows();
  }
}
