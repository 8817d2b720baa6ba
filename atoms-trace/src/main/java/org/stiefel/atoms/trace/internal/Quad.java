package org.stiefel.atoms.trace.internal;

import java.util.List;
import java.util.function.Function;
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

/** tr((PᵀAP)^m), with H(P) = 2m·A(PPᵀA)^(m−1). */
public final class Quad implements AtomicFunction {
  @Override
  public String name() {
    return "quad";
  }

  @Override
  public String description() {
    return "tr((P'AP)^m)";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.operator("A"), Exponent.PARAMETER);
  }

  @Override
  public Atom bind(Arguments arguments) {
    return new Power(Exponent.of(arguments));
  }

  private record Power(int m) implements ScalarAtom {
    @Override
    public Declaration declaration() {
      Bound npdo = Bound.inequality(1, 2 * m - 1);
      if (m == 1) {
        return Declaration.npdo(npdo.requiring(Bound.Requirement.SEMIDEFINITE_AFTER_SHIFT))
            .withNepv(Bound.equality(2, 0))
            .rotationInvariant()
            .withComplexCores();
      }
      return Declaration.npdo(npdo.requiring(Bound.Requirement.SEMIDEFINITE))
          .withNepv(
              Bound.inequality(2, 2 * (m - 1))
                  .requiring(
                      m == 2 ? Bound.Requirement.SHIFTED_BY_ATOM : Bound.Requirement.SEMIDEFINITE))
          .rotationInvariant()
          .withComplexCores();
    }

    @Override
    public Sign sign(Function<String, Sign> coreSign) {
      return coreSign.apply("A").power(m);
    }

    @Override
    public double value(Cores at) {
      return at.complexCore("A").power(m).realTrace();
    }

    @Override
    public void differentiate(Cores at, Derivative out) {
      out.add("A", at.complexCore("A").power(m - 1).times(m));
    }

    @Override
    public void addNepvMatrix(Cores at, NepvMatrix out) {
      if (m == 1) {
        out.addOperator("A", 2);
        return;
      }
      // With Â = A − δI ⪰ 0, tr((PᵀAP)²) = tr((PᵀÂP)²) + 2δ·tr(PᵀAP) + a constant.
      double delta = m == 2 ? at.lowerBound("A") : 0;
      out.addShiftedOuter("A", delta, at.complexCore("A").power(m - 2).times(2 * m));
      out.addOperator("A", 4 * delta);
    }
  }
}
