package org.stiefel.atoms.trace.internal;

import java.util.List;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.ScalarAtom;

/**
 * Re tr((PᴴD)^m), on ℙ = {P : PᴴD ⪰ 0}. Its H(P) is the generic one, with constants 2 and 2(m−1).
 */
public final class Lin implements AtomicFunction {
  @Override
  public String name() {
    return "lin";
  }

  @Override
  public String description() {
    return "tr((P'D)^m)";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.matchingBlock("D"), Exponent.PARAMETER);
  }

  @Override
  public Atom bind(Arguments arguments) {
    return new Power(Exponent.of(arguments));
  }

  private record Power(int m) implements ScalarAtom {
    @Override
    public Declaration declaration() {
      return Declaration.npdo(m == 1 ? Bound.equality(1, 0) : Bound.inequality(1, m - 1))
          .alignedTo("D")
          .withComplexCores();
    }

    @Override
    public double value(Cores at) {
      return at.complexCore("D").power(m).realTrace();
    }

    @Override
    public void differentiate(Cores at, Derivative out) {
      ComplexMatrix power = at.complexCore("D").power(m - 1);
      out.add("D", m == 1 ? power : power.adjoint().times(m));
    }
  }
}
