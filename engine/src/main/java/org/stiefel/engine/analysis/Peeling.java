package org.stiefel.engine.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.WeightedSum;
import org.stiefel.engine.formula.Arithmetic;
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
    Term term = withOneArgument(formula.root(), minimizes);
    while (term instanceof Term.Call call && !call.takesVector && call.arguments.size() == 1) {
      Monotonicity direction = direction(call, signs);
      if (direction == Monotonicity.UNKNOWN || signs.restsOnEvidence()) {
        break;
      }
      minimizes ^= direction == Monotonicity.DECREASING;
      term = withOneArgument(call.arguments.get(0), minimizes);
      calls.addFirst(call);
      if (!(call.phi instanceof WeightedSum)) {
        peeled = formula.with(term, minimizes, new Wrapping(List.copyOf(calls)));
      }
    }
    return peeled;
  }

  /** The same term as a monotone function of one argument, where such a form helps. */
  private static Term withOneArgument(Term term, boolean minimized) {
    // A minimized norm may end at 0, where it has a kink and its square has none.
    return minimized && term instanceof Term.Call call && Composers.NORM.equals(call.phi)
        ? Arithmetic.rootOfSquares(call.arguments)
        : asOneExponential(term);
  }

  /** Writes Σ wᵢ·exp(xᵢ) + c, with weights of one sign, as ±exp(logsumexp(xᵢ + ln |wᵢ|)) + c. */
  private static Term asOneExponential(Term term) {
    if (!(term instanceof Term.Call call)
        || !call.arguments.stream().allMatch(Peeling::isExponential)) {
      return term;
    }
    if (call.takesVector && Composers.SUM.equals(call.phi)) {
      return Arithmetic.sumOfExponentials(((Term.Call) call.arguments.get(0)).arguments);
    }
    if (!(call.phi instanceof WeightedSum sum)
        || call.arguments.size() == 1
        || call.length != Term.SCALAR) {
      return term;
    }
    double sign = Math.signum(sum.weight(0));
    List<Term> exponents = new ArrayList<>();
    for (int i = 0; i < call.arguments.size(); i++) {
      if (sign * sum.weight(i) <= 0) {
        return term;
      }
      Term exponent = ((Term.Call) call.arguments.get(i)).arguments.get(0);
      exponents.add(Arithmetic.affine(1, exponent, Math.log(sign * sum.weight(i))));
    }
    return Arithmetic.affine(sign, Arithmetic.sumOfExponentials(exponents), sum.offset());
  }

  private static boolean isExponential(Term term) {
    return term instanceof Term.Call call && Composers.EXP.equals(call.phi);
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
