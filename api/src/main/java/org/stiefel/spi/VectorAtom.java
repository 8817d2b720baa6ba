package org.stiefel.spi;

/**
 * An atom with one value for each row of its first row map, such as the density. Its declaration
 * holds for each entry.
 */
public non-sealed interface VectorAtom extends Atom {
  /** Writes the entries to {@code out}. */
  void values(Cores at, double[] out);

  /** Adds the derivative of Σ weights[i] · value[i] with respect to each core. */
  void differentiate(Cores at, double[] weights, Derivative out);

  /** Adds Σ weights[i] · Hᵢ(P). It is called only if the declaration says that there is one. */
  default void addNepvMatrix(Cores at, double[] weights, NepvMatrix out) {
    throw new UnsupportedOperationException(
        "an atom that declares an H(P) of its own must give it");
  }
}
