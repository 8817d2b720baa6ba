package org.stiefel.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.ScalarAtom;
import org.stiefel.spi.Sign;

/**
 * ‖FPR − B‖²_F for one B and R, as an atom whose value and gradient come from the residuals.
 *
 * @param target B, which is dense
 * @param right R, which is dense; null for the identity
 */
public record Misfit(Operand target, @Nullable Operand right)
    implements AtomicFunction, ScalarAtom {
  /** The parameter F. */
  public static final String MAP = "C";

  @Override
  public String name() {
    return "misfit";
  }

  @Override
  public String description() {
    return "the sum of the squares of CP - B";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.rowMap(MAP));
  }

  @Override
  public Atom bind(Arguments arguments) {
    return this;
  }

  @Override
  public Declaration declaration() {
    return Declaration.none().withComplexCores();
  }

  @Override
  public Sign sign(Function<String, Sign> coreSign) {
    return Sign.NONNEGATIVE;
  }

  @Override
  public double value(Cores at) {
    ComplexMatrix residuals = residuals(at.complexCore(MAP));
    return residuals.dot(residuals);
  }

  private ComplexMatrix residuals(ComplexMatrix core) {
    return (right == null ? core : core.times(right.toComplex())).minus(target.toComplex());
  }

  /** A multiple of FP is given apart from the rest, which shows the engine the curvature FᵀF. */
  @Override
  public void differentiate(Cores at, Derivative out) {
    ComplexMatrix r = right == null ? null : right.toComplex();
    double weight = r == null ? 1 : r.dot(r) / r.rows();
    double[] weights = new double[target.rows()];
    Arrays.fill(weights, weight);
    out.addScaledRows(MAP, 2, weights);
    if (r == null) {
      out.add(MAP, target.toComplex().times(-2));
    } else {
      ComplexMatrix core = at.complexCore(MAP);
      out.add(MAP, residuals(core).times(r.adjoint()).minus(core.times(weight)).times(2));
    }
  }
}
