package org.stiefel.engine.tape;

import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * The products of two matrices a and b. Each method overwrites {@code out} with keep · out + its
 * result, where keep is 0 or 1. A vector is a column. Each ᵀ conjugates, and the dot products take
 * the real part.
 */
public enum Bilinear {
  /** ab. */
  PRODUCT,
  /** aᵀb. */
  TRANSPOSED_PRODUCT,
  /** Entry by entry. */
  TIMES,
  /** The number a times b. */
  SCALE,
  /** tr(aᵀb). */
  DOT,
  /** The dot product of each pair of entries. */
  ENTRY_DOTS,
  /** The diagonal of abᵀ. */
  ROW_DOTS,
  /** The diagonal of aᵀb. */
  COLUMN_DOTS,
  /**
   * aᵀb, where b is a symmetric matrix times a. The whole gradient then goes to a, which saves the
   * second product with that matrix.
   */
  FORM,
  /** The diagonal of such a form. */
  FORM_DIAGONAL;

  boolean isMatrixProduct() {
    return this == PRODUCT || this == TRANSPOSED_PRODUCT || this == FORM;
  }

  /** Whether it is made of dot products, and so is real in either field. */
  boolean isReal() {
    return !isMatrixProduct() && this != TIMES && this != SCALE;
  }

  void push(Dense a, Dense b, double keep, Dense out) {
    switch (this) {
      case PRODUCT -> Products.multiply(1, a, b, keep, out);
      case TRANSPOSED_PRODUCT, FORM -> Products.multiplyTransposed(1, a, b, keep, out);
      case TIMES -> Loops.multiply(a, b, keep, out);
      case SCALE -> out.combine(keep, a.get(0, 0), b);
      case DOT -> Loops.fill(a.dot(b), keep, out);
      case ENTRY_DOTS -> Loops.entryDots(a, b, keep, out);
      case ROW_DOTS -> Loops.rowDots(a.parts(), b.parts(), keep, out);
      case COLUMN_DOTS, FORM_DIAGONAL -> Loops.columnDots(a, b, keep, out);
    }
  }

  /** Adds the gradient with respect to a, given the gradient g with respect to the result. */
  void pullLeft(Dense g, Dense b, double keep, Dense out) {
    switch (this) {
      case PRODUCT -> Products.multiply(1, g, b.transpose(), keep, out);
      case TRANSPOSED_PRODUCT -> Products.multiply(1, b, g.transpose(), keep, out);
      case FORM -> Products.multiply(1, b, g.transpose().add(1, g), keep, out);
      case TIMES -> Loops.multiplyConjugate(g, b, keep, out);
      case ENTRY_DOTS -> Loops.multiply(g.in(b.field()), b, keep, out);
      case SCALE -> DOT.push(g, b, keep, out);
      case DOT -> out.combine(keep, g.get(0, 0), b);
      case ROW_DOTS -> out.combineRows(keep, 1, g.copy().data, b);
      case COLUMN_DOTS -> Loops.scaleColumns(b, g.copy().data, keep, out);
      case FORM_DIAGONAL -> Loops.scaleColumns(b, g.copy().scale(2).data, keep, out);
    }
  }

  /** Whether a gradient goes to b. */
  boolean pullsRight() {
    return this != FORM && this != FORM_DIAGONAL;
  }

  /** Adds the gradient with respect to b. */
  void pullRight(Dense g, Dense a, double keep, Dense out) {
    switch (this) {
      case PRODUCT -> TRANSPOSED_PRODUCT.push(a, g, keep, out);
      case TRANSPOSED_PRODUCT -> PRODUCT.push(a, g, keep, out);
      case SCALE -> push(a, g, keep, out);
      default -> pullLeft(g, a, keep, out);
    }
  }
}
