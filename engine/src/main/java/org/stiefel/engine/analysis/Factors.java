package org.stiefel.engine.analysis;

import java.util.LinkedHashMap;
import java.util.Map;
import org.stiefel.engine.composers.Monomial;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.composers.WeightedSum;
import org.stiefel.engine.formula.Term;

/** coefficient · Π base^exponent, with the bases keyed by their text. */
final class Factors {
  double coefficient = 1;
  final Map<String, Term> bases = new LinkedHashMap<>();
  private final Map<String, Double> exponents = new LinkedHashMap<>();

  void multiply(Term term, double exponent) {
    boolean whole = exponent == Math.rint(exponent);
    if (term instanceof Term.Constant constant) {
      coefficient *= Math.pow(constant.value, exponent);
    } else if (term instanceof Term.Call call
        && call.phi instanceof Power power
        && (whole || power.exponent() % 2 != 0)) {
      multiply(call.arguments.get(0), exponent * power.exponent());
    } else if (term instanceof Term.Call call && call.phi instanceof Monomial monomial && whole) {
      multiply(call.arguments.get(0), exponent * monomial.first().exponent());
      multiply(call.arguments.get(1), exponent * monomial.second().exponent());
    } else if (term instanceof Term.Call call
        && call.phi instanceof WeightedSum sum
        && call.arguments.size() == 1
        && sum.offset() == 0
        && (whole || sum.weight(0) > 0)) {
      coefficient *= Math.pow(sum.weight(0), exponent);
      multiply(call.arguments.get(0), exponent);
    } else {
      bases.putIfAbsent(term.text, term);
      exponents.merge(term.text, exponent, Double::sum);
    }
  }

  double exponentOf(Term base) {
    return exponents.getOrDefault(base.text, 0.0);
  }
}
