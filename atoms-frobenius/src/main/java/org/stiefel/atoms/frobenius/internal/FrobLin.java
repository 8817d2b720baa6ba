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

/** ‖PᵀD‖²_F, with H = 2DDᵀ, which is never formed. */
public final class FrobLin implements AtomicFunction, ScalarAtom {
  @Override
  public String name() {
    return "froblin";
  }

  @Override
  public String description() {
    return "the squared Frobenius norm of P'D";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.block("D"));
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
  public double value(Cores at) {
    ComplexMatrix core = at.complexCore("D");
    return core.dot(core);
  }

  @Override
  public void differentiate(Cores at, Derivative out) {
    out.add("D", at.complexCore("D").times(2));
  }

  @Override
  public void addNepvMatrix(Cores at, NepvMatrix out) {
    out.addOuter("D", Matrix.identity(at.complexCore("D").columns()).times(2));
  }
}
