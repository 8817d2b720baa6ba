package org.stiefel.engine.solve;

import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Space;
import org.stiefel.internal.kernel.Cholesky;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.matrix.SymmetricOperator;

/**
 * The coordinates in which a problem is solved. A small or dense metric M = UᵀU is removed at the
 * outset, by P = U⁻¹Z; a large sparse or matrix-free one stays, as an inner product.
 */
final class Coordinates {
  private final Space space;
  private final @Nullable Change change;

  private record Change(Dense basis, Dense inverse) {}

  Coordinates(Formula formula) {
    Space given = Space.of(formula);
    Symmetric metric = formula.metric();
    boolean dense =
        metric != null
            && metric.isDense()
            && given.operators().stream().allMatch(Symmetric::isDense);
    Cholesky factor = metric != null && dense ? metric.inertia().factor() : null;
    if (metric == null || factor == null) {
      change = null;
      space = given;
    } else {
      Dense basis = factor.solveUpper(Dense.identity(given.n, given.n));
      change = new Change(basis, factor.solveLower(metric.entries().copy()));
      space = given.in(basis);
    }
  }

  Space space() {
    return space;
  }

  Dense fromUser(Dense p) {
    return change == null ? p : change.inverse.times(p);
  }

  Dense toUser(Dense z) {
    return change == null ? z.copy() : change.basis.times(z);
  }

  BlockMap preconditioner(SymmetricOperator given) {
    if (given.order() != space.n) {
      throw new InvalidInputException(
          "the preconditioner has order " + given.order() + ", but P has " + space.n + " rows");
    }
    Operator operator = new Operator.Callback("given as preconditioner", given);
    Change active = change;
    return active == null
        ? operator
        : (x, y) -> y.set(active.inverse.times(operator.times(active.inverse.transposeTimes(x))));
  }
}
