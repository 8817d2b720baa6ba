package org.stiefel.internal;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.stiefel.PluginException;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Atom;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Cores;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Derivative;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.ScalarAtom;

/**
 * A user's value and gradient as an atom of the identity row map that declares nothing.
 *
 * @param takesComplex false if the functions were written for real matrices
 */
public record UserAtom(
    String name,
    ToDoubleFunction<ComplexMatrix> function,
    UnaryOperator<ComplexMatrix> gradient,
    boolean takesComplex)
    implements AtomicFunction, ScalarAtom {
  private static final String POINT = "F";

  /** The atom of functions of real matrices. */
  public static UserAtom ofReal(
      String name, ToDoubleFunction<Matrix> function, UnaryOperator<Matrix> gradient) {
    return new UserAtom(
        name,
        p -> function.applyAsDouble(p.real()),
        p -> {
          Matrix result = gradient.apply(p.real());
          if (result == null) {
            throw new PluginException("the gradient of " + name + " returned null");
          }
          return result.toComplex();
        },
        false);
  }

  @Override
  public String description() {
    return "a function given by its value and gradient";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.rowMapOrIdentity(POINT));
  }

  @Override
  public Atom bind(Arguments arguments) {
    return this;
  }

  @Override
  public Declaration declaration() {
    return takesComplex ? Declaration.none().withComplexCores() : Declaration.none();
  }

  @Override
  public double value(Cores at) {
    return function.applyAsDouble(point(at));
  }

  @Override
  public void differentiate(Cores at, Derivative out) {
    out.add(POINT, gradient.apply(point(at)));
  }

  /** A copy, because a user's function may well remember its last argument. */
  private static ComplexMatrix point(Cores at) {
    return at.complexCore(POINT).times(1);
  }
}
