package org.stiefel.engine.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.stiefel.engine.composers.WeightedSum;
import org.stiefel.engine.formula.Arithmetic;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.internal.Text;

/**
 * An objective that is numerator / denominator^θ plus a constant, however it was written, with a
 * numerator of quadratic and linear atoms and a denominator of quadratic ones. The numerator is
 * negated for a minimization.
 */
public record Ratio(Term numerator, Term denominator, double theta) {

  /** The ratio that the formula is, for any θ > 0. Its summands may share one denominator. */
  static Optional<Ratio> of(Formula formula) {
    Term root = formula.root();
    List<Term> summands = List.of(root);
    IntToDoubleFunction weights = i -> 1;
    if (root instanceof Term.Call call && call.phi instanceof WeightedSum sum) {
      summands = call.arguments;
      weights = sum::weight;
    }
    List<Term> parts = new ArrayList<>();
    List<Double> coefficients = new ArrayList<>();
    Term denominator = null;
    double theta = 0;
    for (int i = 0; i < summands.size(); i++) {
      Factors factors = new Factors();
      factors.multiply(summands.get(i), 1);
      List<Term> above = new ArrayList<>();
      int below = 0;
      for (Term base : factors.bases.values()) {
        double exponent = factors.exponentOf(base);
        if (exponent == 1) {
          above.add(base);
        } else if (exponent < 0
            && (denominator == null
                || (denominator.text.equals(base.text) && theta == -exponent))) {
          denominator = denominator == null ? base : denominator;
          theta = -exponent;
          below++;
        } else {
          return Optional.empty();
        }
      }
      if (below != 1 || above.size() > 1) {
        return Optional.empty();
      }
      parts.add(above.isEmpty() ? Arithmetic.constant(1, "1") : above.get(0));
      coefficients.add(
          (formula.minimizes() ? -1 : 1) * weights.applyAsDouble(i) * factors.coefficient);
    }
    int k = formula.k();
    Term numerator = Arithmetic.sum(parts, coefficients);
    boolean fits =
        denominator != null
            && isSumOf(
                numerator, leaf -> leaf.isQuadratic(k) || (leaf.isLinear() && leaf.isWhole(k)))
            && isSumOf(denominator, leaf -> leaf.isQuadratic(k));
    return fits
        ? Optional.of(new Ratio(numerator, Objects.requireNonNull(denominator), theta))
        : Optional.empty();
  }

  /** The numerator's value, from those of its atoms; it need not be a node of the objective. */
  public double numeratorAt(ToDoubleFunction<Term> atoms) {
    return valueOf(numerator, atoms);
  }

  private static double valueOf(Term term, ToDoubleFunction<Term> atoms) {
    if (term instanceof Term.Call call) {
      return call.phi.value(
          call.arguments.stream().mapToDouble(part -> valueOf(part, atoms)).toArray());
    }
    return term instanceof Term.Constant constant ? constant.value : atoms.applyAsDouble(term);
  }

  static boolean isSumOf(Term term, Predicate<Leaf> allowed) {
    if (term instanceof Term.Call call) {
      return call.phi instanceof WeightedSum
          && call.arguments.stream().allMatch(part -> isSumOf(part, allowed));
    }
    return !(term instanceof Leaf leaf) || allowed.test(leaf);
  }

  /** Checks the conditions of the θ-ratio theorem that do not depend on the start. */
  void check(Signs signs) throws Breach {
    if (theta > 1) {
      throw new Breach(
          denominator,
          "has the power θ = " + Text.number(theta) + ", but the θ-ratio theorem needs 0 ≤ θ ≤ 1");
    }
    if (!signs.of(denominator).isStrict()) {
      throw new Breach(denominator, "is not known to be positive at every point");
    }
    if (theta < 1) {
      signs.conditions.add(
          "the numerator is ≥ 0 at the start (tested when solving, and raised first if it is not)");
    }
  }
}
