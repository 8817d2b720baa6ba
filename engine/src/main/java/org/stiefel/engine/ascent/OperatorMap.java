package org.stiefel.engine.ascent;

import java.util.List;
import org.stiefel.engine.linear.Operator;
import org.stiefel.solver.Direction;
import org.stiefel.solver.LinearMap;

/** A linear map over an operator of the engine's. */
record OperatorMap(Operator operator) implements LinearMap {
  static Operator of(LinearMap map) {
    if (map instanceof OperatorMap own) {
      return own.operator;
    }
    throw new IllegalArgumentException("a matrix must come from the ansatz");
  }

  @Override
  public void apply(Direction x, Direction out) {
    operator.apply(DenseDirection.read(x), DenseDirection.write(out, x));
  }

  @Override
  public LinearMap combine(double keep, double weight, LinearMap other) {
    return new OperatorMap(new Operator.Sum(List.of(operator, of(other)), List.of(keep, weight)));
  }
}
