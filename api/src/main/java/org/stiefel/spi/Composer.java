package org.stiefel.spi;

/** A family of functions φ that join objectives, such as {@code logsumexp(x, y, …)}. */
public non-sealed interface Composer extends FormulaFunction {
  /**
   * The function for these numbers, arrays and operators.
   *
   * @throws org.stiefel.InvalidInputException if one is unusable
   */
  Composition bind(Arguments arguments);
}
