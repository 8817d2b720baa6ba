package org.stiefel.spi;

/**
 * A family of atoms, such as {@code quad(A, m)}.
 *
 * <p>An atom sees P only through the small {@linkplain Cores cores} of its inputs; the engine owns
 * every large product. That is why each atom, with no further code, gets {@code cols=}, {@code s=},
 * metrics, product caching and all solvers.
 */
public non-sealed interface AtomicFunction extends FormulaFunction {
  /**
   * The atom for these numbers and arrays.
   *
   * @throws org.stiefel.InvalidInputException if one is out of range or has a wrong shape
   */
  Atom bind(Arguments arguments);
}
