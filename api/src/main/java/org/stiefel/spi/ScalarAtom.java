package org.stiefel.spi;

/** An atom whose value is a number. */
public non-sealed interface ScalarAtom extends Atom {
  /** The value, from the cores of the inputs. */
  double value(Cores at);

  /** Adds the derivative of the value with respect to each core. */
  void differentiate(Cores at, Derivative out);

  /** Adds the terms of H(P). It is called only if the declaration says that there is one. */
  default void addNepvMatrix(Cores at, NepvMatrix out) {
    throw new UnsupportedOperationException(
        "an atom that declares an H(P) of its own must give it");
  }
}
