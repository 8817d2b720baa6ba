package org.stiefel.engine.run;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.analysis.Signs;
import org.stiefel.engine.composers.Monomial;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Interruption;
import org.stiefel.spi.Sign;

/** Refuses an objective with a denominator that can vanish or change sign, before any solve. */
final class Denominators {
  /** A denominator that can be made this small, relative to its usual size, vanishes. */
  private static final double VANISHING = 1e-13;

  private static final int SEARCHES = 3;

  private final Formula formula;
  private final SideProblem side;
  private final Set<Term> nonzero = new HashSet<>();
  private final Map<Term, Integer> assumedSigns = new LinkedHashMap<>();

  private Denominators(Formula formula, SideProblem side) {
    this.formula = formula;
    this.side = side;
  }

  /** Checks all denominators. */
  static Denominators check(Formula formula, SideProblem side) {
    Denominators denominators = new Denominators(formula, side);
    for (Term term : formula.root().postOrder()) {
      if (term instanceof Term.Call call) {
        if (call.phi instanceof Power power && power.exponent() < 0) {
          denominators.check(call.arguments.get(0), power);
        } else if (call.phi instanceof Monomial monomial && monomial.second().exponent() < 0) {
          denominators.check(call.arguments.get(1), monomial.second());
        }
      }
    }
    return denominators;
  }

  /** The denominators whose signs alone did not show them safe, but which a search did not zero. */
  Set<Term> nonzero() {
    return nonzero;
  }

  /** The sign of each denominator for which there is evidence only. */
  Map<Term, Integer> assumedSigns() {
    return assumedSigns;
  }

  private void check(Term base, Power power) {
    Signs signs = new Signs(formula, nonzero, Set.of());
    Sign sign = signs.of(base);
    if (sign == Sign.POSITIVE || (sign == Sign.NEGATIVE && power.isWhole())) {
      if (signs.restsOnEvidence()) {
        watch(base, sign == Sign.POSITIVE ? 1 : -1);
      }
      return;
    }
    if (base instanceof Term.Call call && call.phi instanceof Power inner) {
      check(call.arguments.get(0), inner);
      return;
    }
    if (base instanceof Leaf leaf
        && leaf.declaration.isRotationInvariant()
        && !leaf.isCompiled()
        && formula.operatorsOf(leaf).size() == 1) {
      refuseByInertia(leaf, formula.operatorsOf(leaf).get(0), sign);
    }
    if (base.length != Term.SCALAR) {
      throw refusal(base, "has entries that can vanish; add a positive constant to it");
    }
    if (base instanceof Term.Constant) {
      throw refusal(base, "is not positive");
    }
    try {
      watch(base, search(base, power));
      nonzero.add(base);
    } catch (Interruption.Stopped outOfTime) {
      // No step will be taken, and the analysis knows nothing of this denominator's sign.
    }
  }

  /** Under a root, it is the argument that would show a wrong sign. */
  private void watch(Term base, int sign) {
    if (base instanceof Term.Call call && call.phi instanceof Power inner && !inner.isWhole()) {
      watch(call.arguments.get(0), 1);
    } else if (base.length == Term.SCALAR && sign != 0) {
      assumedSigns.put(base, sign);
    }
  }

  private void refuseByInertia(Leaf leaf, Symmetric b, Sign sign) {
    int k = leaf.width(formula.inputs().get(leaf.firstInput()).width(formula.k()));
    String remedy = "; add a multiple of the identity to " + b.name() + " (a ridge)";
    if (sign == Sign.UNKNOWN && b.inertia().sign() == Sign.UNKNOWN) {
      throw refusal(
          leaf,
          "needs " + b.name() + " to be positive semidefinite, but it is indefinite" + remedy);
    }
    if (sign != Sign.UNKNOWN && b.inertia().leastNullity() >= k) {
      throw refusal(
          leaf,
          "can vanish, so the objective is unbounded or undefined: "
              + b.name()
              + " is singular, of rank at most "
              + (b.order() - b.inertia().leastNullity())
              + ", and needs a rank above n − k = "
              + (b.order() - k)
              + remedy
              + ", or raise k");
    }
  }

  /**
   * Drives the denominator toward zero from a few starts. Finding zero is proof; missing it is not.
   * Returns the sign that it had.
   */
  private int search(Term base, Power power) {
    Space space = Space.of(formula);
    SplittableRandom random = new SplittableRandom(8);
    int sign = 0;
    for (int attempt = 0; attempt < SEARCHES; attempt++) {
      Point start =
          new Point(new Maximand(formula.with(base, false), space))
              .moveTo(space.field.random(space.n, formula.k(), random));
      double usual = start.objective();
      if (usual == Double.NEGATIVE_INFINITY) {
        continue;
      }
      sign = sign != 0 ? sign : usual < 0 && power.isWhole() ? -1 : 1;
      double direction = sign;
      DoublePredicate vanished = value -> direction * value <= VANISHING * Math.abs(usual);
      double reached =
          side.climb(formula.with(base, sign > 0), space, start.x(), vanished).objective();
      if (vanished.test(reached)) {
        throw refusal(
            base,
            "can vanish or change sign (it reaches "
                + Text.brief(reached)
                + "), so the objective is unbounded or undefined; make it positive definite, for"
                + " instance by adding a constant");
      }
    }
    return sign;
  }

  private static InvalidInputException refusal(Term base, String why) {
    return new InvalidInputException(
        "the problem is ill-posed: the denominator " + base + " " + why);
  }
}
