package org.stiefel.engine.formula;

import java.util.List;
import org.stiefel.spi.Sign;

/**
 * Strictly monotone functions around a whole objective. They do not move its optima, but they can
 * underflow or have a vertical tangent; so the solvers see only what is inside them.
 *
 * @param calls functions of one argument, the innermost first
 */
public record Wrapping(List<Term.Call> calls) {
  public static final Wrapping NONE = new Wrapping(List.of());

  /** The objective for this value of the inner function; it may be infinite. */
  public double apply(double inner) {
    double[] x = {inner};
    for (Term.Call call : calls) {
      x[0] = call.phi.value(intoDomain(call, x));
    }
    return x[0];
  }

  /** The derivative of the objective with respect to the inner function. */
  public double rate(double inner) {
    double[] x = {inner};
    double[] slope = new double[1];
    double rate = 1;
    for (Term.Call call : calls) {
      call.phi.gradient(intoDomain(call, x), slope);
      rate *= slope[0];
      x[0] = call.phi.value(x);
    }
    return rate;
  }

  /** The change in the inner function that would, at the present rate, double the objective. */
  public double span(double inner) {
    double span = Math.abs(apply(inner) / rate(inner));
    return Double.isFinite(span) ? span : Math.abs(inner);
  }

  /** Each argument is known to lie in its function's domain, so one outside it is rounding. */
  private static double[] intoDomain(Term.Call call, double[] x) {
    Sign domain = call.phi.domain(0);
    if (domain != Sign.UNKNOWN) {
      x[0] = Math.max(x[0], domain.isStrict() ? Double.MIN_NORMAL : 0);
    }
    return x;
  }
}
