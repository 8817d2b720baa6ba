package org.stiefel.spi;

import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** Receives the terms of an atom's symmetric H(P). The engine implements this. */
public interface NepvMatrix {
  /** Adds weight · A for an operator A. */
  void addOperator(String parameter, double weight);

  /** Adds D · middle · Dᵀ for a block D, or AP · middle · (AP)ᵀ for an operator A. */
  void addOuter(String parameter, Matrix middle);

  /** The same with ᴴ, for a Hermitian middle. A real problem takes its real part. */
  default void addOuter(String parameter, ComplexMatrix middle) {
    addOuter(parameter, middle.real());
  }

  /** Adds (AP − δP) · middle · (AP − δP)ᵀ for an operator A. */
  void addShiftedOuter(String parameter, double delta, Matrix middle);

  /** The same with ᴴ, for a Hermitian middle. A real problem takes its real part. */
  default void addShiftedOuter(String parameter, double delta, ComplexMatrix middle) {
    addShiftedOuter(parameter, delta, middle.real());
  }

  /** Adds scale · Fᵀ · diag(weights) · F for a row map F. */
  void addWeightedRows(String parameter, double scale, double[] weights);

  /**
   * Adds Fᵀ · middle · F for an m×n row map F, and so middle itself where F is the identity.
   *
   * @param middle any symmetric operator of order m. It is kept after the call, so it must not hold
   *     on to a core.
   */
  default void addMapped(String parameter, SymmetricOperator middle) {
    throw new UnsupportedOperationException("this receiver takes no operator as a term of H(P)");
  }
}
