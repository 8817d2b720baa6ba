package org.stiefel.engine.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.stiefel.engine.composers.WeightedSum;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Sign;

/**
 * The composition rule of disciplined convex programming, which is what the paper's composition
 * theorems ask for once an atom counts as affine where its bound is an equality, and as convex
 * otherwise. It works from the root down, so a failure names the smallest sub-expression.
 */
final class Convexity {
  /** How atoms count. */
  interface Atoms {
    /** Whether the atom counts as affine. */
    boolean isAffine(Leaf leaf);

    /** Checks that the atom can count as having this curvature. */
    void require(Leaf leaf, Curvature needed) throws Breach;
  }

  private final Signs signs;
  private final Atoms atoms;

  Convexity(Signs signs, Atoms atoms) {
    this.signs = signs;
    this.atoms = atoms;
  }

  /** Checks that {@code term} is convex, concave or affine, as needed. */
  void require(Term term, Curvature needed) throws Breach {
    if (term instanceof Leaf leaf) {
      atoms.require(leaf, needed);
    } else if (term instanceof Term.Call call && !isPowerOverPower(call, needed)) {
      IntFunction<Sign> arguments = signs.ofArguments(call);
      Curvature curvature = Plugins.call(call.who, () -> call.phi.curvature(arguments));
      if (curvature != Curvature.AFFINE && curvature != needed) {
        throw new Breach(
            call,
            (curvature == Curvature.UNKNOWN
                    ? "is not known to be convex or concave"
                    : "is " + word(curvature))
                + ", but "
                + role(needed));
      }
      for (int i = 0; i < call.arguments.size(); i++) {
        requireDomain(call, i);
        require(call.arguments.get(i), neededOfArgument(call, i, needed));
      }
    }
  }

  /**
   * Checks a term c·xᵃ/yᵇ, however it is written; false if it is none. That is convex for y > 0 and
   * a ≥ b + 1, where x ≥ 0 or a is even. The paper's squared θ-ratio, [eq:ThetaTR:cvx2], has a = 2
   * and b = 2θ.
   */
  private boolean isPowerOverPower(Term.Call call, Curvature needed) throws Breach {
    Factors factors = new Factors();
    factors.multiply(call, 1);
    List<Term> bases =
        factors.bases.values().stream().sorted(Comparator.comparing(factors::exponentOf)).toList();
    if (bases.size() != 2
        || needed != (factors.coefficient > 0 ? Curvature.CONVEX : Curvature.CONCAVE)) {
      return false;
    }
    Term below = bases.get(0);
    Term above = bases.get(1);
    double a = factors.exponentOf(above);
    double b = -factors.exponentOf(below);
    if (!(b > 0 && a >= b + 1)
        || signs.of(below) != Sign.POSITIVE
        || !(a % 2 == 0 || signs.of(above).isNonnegative())) {
      return false;
    }
    require(below, isPlainlyAffine(below) ? Curvature.AFFINE : Curvature.CONCAVE);
    boolean increasing = !isPlainlyAffine(above) && signs.of(above).isNonnegative();
    require(above, increasing ? Curvature.CONVEX : Curvature.AFFINE);
    return true;
  }

  private Curvature neededOfArgument(Term.Call call, int index, Curvature needed) {
    // An affine argument needs no monotonicity, whose proof might cost a factorization.
    if (needed == Curvature.AFFINE || isPlainlyAffine(call.arguments.get(index))) {
      return Curvature.AFFINE;
    }
    return switch (Plugins.call(
        call.who, () -> call.phi.monotonicity(index, signs.ofArguments(call)))) {
      case INCREASING -> needed;
      case DECREASING -> needed == Curvature.CONVEX ? Curvature.CONCAVE : Curvature.CONVEX;
      case UNKNOWN -> Curvature.AFFINE;
    };
  }

  private boolean isPlainlyAffine(Term term) {
    if (term instanceof Term.Call call) {
      return call.phi instanceof WeightedSum
          && call.arguments.stream().allMatch(this::isPlainlyAffine);
    }
    return !(term instanceof Leaf leaf) || atoms.isAffine(leaf);
  }

  private void requireDomain(Term.Call call, int index) throws Breach {
    Sign domain = Plugins.call(call.who, () -> call.phi.domain(index));
    if (domain == Sign.UNKNOWN) {
      return;
    }
    Term argument = call.arguments.get(index);
    Sign sign = signs.of(argument);
    boolean sameSide = domain.isNonnegative() ? sign.isNonnegative() : sign.isNonpositive();
    if (!sameSide || (domain.isStrict() && !sign.isStrict())) {
      throw new Breach(
          call,
          "needs " + argument + " to be " + word(domain) + " at every point, which is not known");
    }
  }

  /** Why a place in the objective needs this curvature. */
  static String role(Curvature needed) {
    return switch (needed) {
      case CONVEX -> "must be convex, as the maximized function increases with it";
      case CONCAVE -> "must be concave, as the maximized function decreases with it";
      default -> "must be affine, as the maximized function is not known to be monotone in it";
    };
  }

  private static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
