package org.stiefel.atoms.frobenius.internal;

import java.util.List;
import java.util.function.Function;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.NepvMatrix;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.ScalarAtom;
import org.stiefel.spi.Sign;

/**
 * ‖PᵀAP‖²_F. With Â = A − δI ⪰ 0 it equals ‖PᵀÂP‖²_F + 2δ·tr(PᵀAP) + a constant, so H(P) = 4ÂPPᵀÂ +
 * 4δA serves for any symmetric A.
 */
public final class FrobQuad implements AtomicFunction, ScalarAtom {
  @Override
  public String name() {
    return "frobquad";
  }

  @Override
  public String description() {
    return "the squared Frobenius norm of P'AP";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.operator("A"));
  }

  @Override
  public Atom bind(Arguments arguments) {
    return this;
  }

  @Override
  public Declaration declaration() {
    return Declaration.npdo(Bound.inequality(1, 3).requiring(Bound.Requirement.SEMIDEFINITE))
        .withNepv(Bound.inequality(2, 2).requiring(Bound.Requirement.SHIFTED_BY_ATOM))
        .rotationInvariant()
        .withComplexCores();
  }

  @Override
  public Sign sign(Function<String, Sign> coreSign) {
    return coreSign.apply("A").power(2);
  }

  @Override
  public double value(Cores at) {
    ComplexMatrix core = at.complexCore("A");
    return core.dot(core);
  }

  @Override
  public void differentiate(Cores at, Derivative out) {
    out.add("A", at.complexCore("A").times(2));
  }

  @Override
  public void addNepvMatrix(Cores at, NepvMatrix out) {
    double delta = at.lowerBound("A");
    out.addShiftedOuter("A", delta, Matrix.identity(at.complexCore("A").rows()).times(4));
    out.addOperator("A", 4 * delta);
  }
}
