package org.stiefel.engine;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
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

/** tr(PᵀAP) with one fault at a time, for tests of the checker and of the guards. */
final class TestAtom implements AtomicFunction, ScalarAtom {
  static final Bound NPDO = Bound.inequality(1, 1).requiring(Bound.Requirement.SEMIDEFINITE);

  List<Parameter> parameters = List.of(Parameter.operator("A"));
  Declaration declaration =
      Declaration.npdo(NPDO).withNepv(Bound.equality(2, 0)).rotationInvariant();
  Sign sign = Sign.UNKNOWN;
  ToDoubleFunction<Cores> value = at -> at.core("A").trace();
  UnaryOperator<Matrix> derivative = core -> Matrix.identity(core.rows());
  BiConsumer<Cores, NepvMatrix> matrix = (at, out) -> out.addOperator("A", 2);

  static TestAtom with(Consumer<TestAtom> fault) {
    TestAtom atom = new TestAtom();
    fault.accept(atom);
    return atom;
  }

  @Override
  public String name() {
    return "suspect";
  }

  @Override
  public String description() {
    return "an atom under test";
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public Atom bind(Arguments arguments) {
    return this;
  }

  @Override
  public Declaration declaration() {
    return declaration;
  }

  @Override
  public Sign sign(Function<String, Sign> coreSign) {
    return sign;
  }

  @Override
  public double value(Cores at) {
    return value.applyAsDouble(at);
  }

  @Override
  public void differentiate(Cores at, Derivative out) {
    out.add("A", derivative.apply(at.core("A")));
  }

  @Override
  public void addNepvMatrix(Cores at, NepvMatrix out) {
    matrix.accept(at, out);
  }
}
