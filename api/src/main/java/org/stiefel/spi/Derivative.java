package org.stiefel.spi;

import org.stiefel.matrix.Matrix;

/** Receives the derivative of an atom with respect to its cores. The engine implements this. */
public interface Derivative {
  /** Adds ∂f/∂C for the core C of this parameter, a matrix of C's shape. */
  void add(String parameter, Matrix derivative);

  /** Adds scale · diag(weights) · FP for a row map F, without forming it. */
  void addScaledRows(String parameter, double scale, double[] weights);
}
