package org.stiefel.atoms.trace.internal;

import java.util.List;
import java.util.function.Function;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.NepvMatrix;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.Sign;
import org.stiefel.spi.VectorAtom;

/** The row sums of |FP|². Entry i is tr(PᵀAᵢP) for the semidefinite Aᵢ = FᵀeᵢeᵢᵀF. */
public final class Density implements AtomicFunction, VectorAtom {
  @Override
  public String name() {
    return "density";
  }

  @Override
  public String description() {
    return "the vector diag(PP'), or diag(FPP'F')";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.rowMapOrIdentity("F"));
  }

  @Override
  public Atom bind(Arguments arguments) {
    return this;
  }

  @Override
  public Declaration declaration() {
    return Declaration.npdo(Bound.inequality(1, 1))
        .withNepv(Bound.equality(2, 0))
        .rotationInvariant()
        .withComplexCores();
  }

  @Override
  public Sign sign(Function<String, Sign> coreSign) {
    return Sign.NONNEGATIVE;
  }

  @Override
  public void values(Cores at, double[] out) {
    ComplexMatrix rows = at.complexCore("F");
    for (int i = 0; i < out.length; i++) {
      out[i] = squaredNorm(rows, i);
    }
  }

  private static double squaredNorm(ComplexMatrix rows, int i) {
    double sum = 0;
    for (int j = 0; j < rows.columns(); j++) {
      sum += rows.real(i, j) * rows.real(i, j) + rows.imaginary(i, j) * rows.imaginary(i, j);
    }
    return sum;
  }

  @Override
  public void differentiate(Cores at, double[] weights, Derivative out) {
    out.addScaledRows("F", 2, weights);
  }

  @Override
  public void addNepvMatrix(Cores at, double[] weights, NepvMatrix out) {
    out.addWeightedRows("F", 2, weights);
  }
}
