package org.stiefel.engine.model;

import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.ScalarAtom;

/** tr(PᵀD): what a trace that couples several unknowns is to one of them, with the others held. */
record Trace() implements ScalarAtom {
  static final String BLOCK = "D";

  @Override
  public Declaration declaration() {
    return Declaration.npdo(Bound.equality(1, 0)).alignedTo(BLOCK);
  }

  @Override
  public double value(Cores at) {
    return at.complexCore(BLOCK).realTrace();
  }

  @Override
  public void differentiate(Cores at, Derivative out) {
    out.add(BLOCK, Matrix.identity(at.complexCore(BLOCK).rows()));
  }
}
