package org.stiefel.engine.analysis;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.WeightedSum;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.formula.Wrapping;
import org.stiefel.spi.Monotonicity;
import org.stiefel.spi.Sign;

/** Takes the strictly monotone functions off the outside of an objective. */
public final class Peeling {
  private Peeling() {}

  /** The same problem in terms of the function inside; unchanged if only affine ones wrap it. */
  public static Formula of(Formula formula, Set<Term> nonzero) {
    Signs signs = new Signs(formula, nonzero, Set.of());
    Formula peeled = formula;
    Deque<Term.Call> calls = new ArrayDeque<>();
    boolean minimizes = formula.minimizes();
    Term term = formula.root();
    while (term instanceof Term.Call call && !call.takesVector && call.arguments.size() == 1) {
      Monotonicity direction = direction(call, signs);
      if (direction == Monotonicity.UNKNOWN) {
        break;
      }
      minimizes ^= direction == Monotonicity.DECREASING;
      term = call.arguments.get(0);
      calls.addFirst(call);
      if (!(call.phi instanceof WeightedSum)) {
        peeled = formula.with(term, minimizes, new Wrapping(List.copyOf(calls)));
      }
    }
    return peeled;
  }

  /** A plugin's function may be flat in places, so only the engine's own are trusted here. */
  private static Monotonicity direction(Term.Call call, Signs signs) {
    Term argument = call.arguments.get(0);
    if (!Composers.isBuiltIn(call.phi)) {
      return Monotonicity.UNKNOWN;
    }
    Sign domain = call.phi.domain(0);
    if (domain != Sign.UNKNOWN
        && !(signs.of(argument).isNonnegative()
            && (signs.of(argument).isStrict() || !domain.isStrict()))) {
      return Monotonicity.UNKNOWN;
    }
    return call.phi.monotonicity(0, signs.ofArguments(call));
  }
}
