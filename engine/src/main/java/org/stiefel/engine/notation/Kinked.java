package org.stiefel.engine.notation;

import java.util.List;
import java.util.stream.Collectors;
import org.stiefel.Objective;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.kinks.Envelope;
import org.stiefel.engine.kinks.Norms;
import org.stiefel.engine.kinks.OfNumbers;
import org.stiefel.engine.kinks.Piecewise;

/**
 * A function with kinks. Of one argument it is compiled; of several, which are numbers, it becomes
 * a composer.
 */
final class Kinked extends Expression {
  final Piecewise function;

  Kinked(Piecewise function, List<Expression> arguments) {
    super(shape(function, arguments.get(0)), arguments, false, arguments.size() > 1, false);
    this.function = function;
  }

  /** The lengths of the rows of X, if this is sqrt(rowsum(X.^2)); otherwise the same. */
  static Expression ifRowLengths(Expression x) {
    boolean root =
        x instanceof Entrywise f
            && f.phi.equals(new Power(0.5))
            && x.argument().is(Operation.ROW_SUMS)
            && x.compilable;
    Expression rows = root ? x.argument().argument().squared().orElse(null) : null;
    return rows == null ? x : new Kinked(Norms.ROWS, List.of(rows));
  }

  private static Shape shape(Piecewise function, Expression x) {
    return switch (function.kink().group()) {
      case ENTRY -> x.shape;
      case ROW -> Shape.vector(x.shape.rows());
      case WHOLE -> Shape.NUMBER;
    };
  }

  /** An envelope has another value than its kink, and so another text. */
  private String name() {
    return function.kink().word() + (function instanceof Envelope ? "~" : "");
  }

  /** The composer, given the arguments as objectives. */
  Objective compose(List<Objective> lowered) {
    return Objective.compose(
        name(), new OfNumbers(function, lowered.size()), lowered.toArray(Objective[]::new));
  }

  @Override
  Expression with(List<Expression> others) {
    return new Kinked(function, others);
  }

  @Override
  String write() {
    return arguments.stream()
        .map(Expression::toString)
        .collect(Collectors.joining(", ", name() + "(", ")"));
  }
}
