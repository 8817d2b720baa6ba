package org.stiefel.applications.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.ScalarAtom;
import org.stiefel.spi.Sign;

/** ‖FP − B‖²_F for one B, as an atom whose value and gradient come from the residuals. */
record Misfit(Matrix target) implements AtomicFunction, ScalarAtom {
  private static final String MAP = "C";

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
    return Declaration.none();
  }

  @Override
  public Sign sign(Function<String, Sign> coreSign) {
    return Sign.NONNEGATIVE;
  }

  @Override
  public double value(Cores at) {
    Matrix residuals = at.core(MAP).minus(target);
    return residuals.dot(residuals);
  }

  /** 2·CP and −2·B are given apart, which shows the engine the curvature 2·CᵀC. */
  @Override
  public void differentiate(Cores at, Derivative out) {
    double[] ones = new double[target.rows()];
    Arrays.fill(ones, 1);
    out.addScaledRows(MAP, 2, ones);
    out.add(MAP, target.times(-2));
  }
}
