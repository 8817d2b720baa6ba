package org.stiefel.engine.input;

import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * The derivative of an objective with respect to one core, in the form that its input pulls back.
 *
 * @param factor the T of AP·T or D·T, or the S of FᵀS; null if it is zero
 * @param rowWeights the w of Fᵀ·diag(w)·FP, for a row map; null if it is zero
 */
@SuppressWarnings("ArrayRecordComponent") // It is a view of work space, and is never compared.
public record Slope(@Nullable Dense factor, double @Nullable [] rowWeights) {
  public static final Slope ZERO = new Slope(null, null);

  public boolean isZero() {
    return factor == null && rowWeights == null;
  }

  /** out = keep · out + tall · t, without a product where t is a multiple of the identity. */
  public static void multiply(Dense tall, Dense t, double keep, Dense out) {
    if (!isMultipleOfIdentity(t)) {
      Products.multiply(1, tall, t, keep, out);
    } else if (keep != 1 || t.real(0, 0) != 0) {
      out.combine(keep, t.real(0, 0), tall);
    }
  }

  private static boolean isMultipleOfIdentity(Dense t) {
    for (int i = 0; i < t.rows; i++) {
      for (int j = 0; j < t.columns; j++) {
        if (t.real(i, j) != (i == j ? t.real(0, 0) : 0) || t.imaginary(i, j) != 0) {
          return false;
        }
      }
    }
    return t.rows == t.columns;
  }

  /** Adds ofRows[i] · ofColumns[j] to each entry of {@code out}. */
  static void addOuter(double[] ofRows, double[] ofColumns, Dense out) {
    Products.multiply(
        1, new Dense(ofRows.length, 1, ofRows), new Dense(1, ofColumns.length, ofColumns), 1, out);
  }
}
