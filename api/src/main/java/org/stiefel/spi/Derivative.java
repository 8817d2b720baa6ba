package org.stiefel.spi;

import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;

/** Receives the derivative of an atom with respect to its cores. The engine implements this. */
public interface Derivative {
  /** Adds ∂f/∂C for the core C of this parameter, a matrix of C's shape. */
  void add(String parameter, Matrix derivative);

  /**
   * Adds the S with df = Re tr(Sᴴ dC), for a complex core C. A real problem takes its real part.
   */
  default void add(String parameter, ComplexMatrix derivative) {
    add(parameter, derivative.real());
  }

  /** Adds scale · diag(weights) · FP for a row map F, without forming it. */
  void addScaledRows(String parameter, double scale, double[] weights);
}
