package org.stiefel.engine.check;

import java.util.function.Function;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Polar;
import org.stiefel.spi.Sign;

/** The tests of one sample that involve no bound. Each throws a {@link Counterexample}. */
final class Identities {
  private Identities() {}

  static void gradient(Sample sample) {
    Dense v = sample.frame(sample.maximand.k);
    Dense gradient = Sample.gradient(sample.point);
    double claimed = gradient.dot(v);
    // The terms of a slope have random signs, so their norm is its usual size, in any units.
    Dense terms = gradient.parts();
    for (int i = 0; i < terms.rows; i++) {
      for (int j = 0; j < terms.columns; j++) {
        terms.set(i, j, terms.get(i, j) * v.parts().get(i, j));
      }
    }
    Differences.require(
        "tr(Vᵀ∇f)",
        claimed,
        step -> sample.valueAlong(v, step),
        gradient.norm(),
        sample.point.noise());
  }

  /** The solvers evaluate an atom in subspaces, where its inputs are others. */
  static void reducedInputs(Sample sample) {
    Maximand maximand = sample.maximand;
    Dense w = sample.frame(Math.min(maximand.space.n, 2 * maximand.k));
    Point small =
        new Point(maximand.in(maximand.space.in(w))).moveTo(sample.draw(w.columns, maximand.k));
    Point full = sample.pointAt(w.times(small.x()));
    if (Math.max(small.value(), full.value()) == Double.NEGATIVE_INFINITY) {
      return; // Both agree that the point is outside the domain.
    }
    sample.equal(
        "f(Z) on reduced inputs", small.value(), "f(WZ)", full.value(), full.gradientSize());
    Dense v = Polar.of(sample.draw(w.columns, maximand.k));
    sample.equal(
        "tr(Vᵀ∇f(Z)) on reduced inputs",
        Sample.gradient(small).dot(v),
        "tr(VᵀWᵀ∇f(WZ))",
        Sample.gradient(full).dot(w.times(v)),
        full.gradientSize());
  }

  /** The atom is told the signs that its cores have at this point, which takes no factorization. */
  static void sign(Sample sample) {
    Leaf leaf = sample.leaf;
    // The sign is claimed everywhere, and not only on ℙ.
    Point at = leaf.declaration.alignment().isPresent() ? sample.other(100) : sample.point;
    Function<String, Sign> coreSign =
        parameter -> {
          int input = leaf.input(parameter);
          boolean operator = sample.maximand.space.inputs.get(input).operator().isPresent();
          return operator ? Sample.signOf(at.core(input)) : Sign.UNKNOWN;
        };
    Sign sign = Plugins.call(leaf.who, () -> leaf.atom.sign(coreSign));
    if (sign.isNonnegative()) {
      sample.atMost("zero", 0, "f(P), declared nonnegative,", at.value());
    } else if (sign.isNonpositive()) {
      sample.atMost("f(P), declared nonpositive,", at.value(), "zero", 0);
    }
  }

  static void invariance(Sample sample) {
    Dense rotated =
        sample.point.x().times(Polar.of(sample.draw(sample.maximand.k, sample.maximand.k)));
    sample.equal("f(PQ)", sample.valueAt(rotated), "f(P)", sample.point.value());
  }

  /** The polar factor lands in ℙ by construction; the atom must agree that this is the best Q. */
  static void alignment(Sample sample) {
    Point hat = sample.other(100);
    Point tilde = sample.aligned(hat);
    sample.atMost("zero", 0, "f(P̂Q) on ℙ", tilde.value());
    sample.atMost("f(P̂)", hat.value(), "f(P̂Q)", tilde.value());
  }

  static void symmetry(Sample sample) {
    NepvOperator h = sample.matrix();
    Manifold manifold = sample.maximand.manifold;
    Dense x = sample.frame(1);
    Dense y = sample.frame(1);
    Dense hx = h.times(x);
    Dense hy = h.times(y);
    sample.equal(
        "xᵀHy", x.dot(hy), "yᵀHx", y.dot(hx), manifold.dualNorm(hx) + manifold.dualNorm(hy));
  }

  /** H(P)P − ∇f(P) must lie in the span of MP. */
  static void guidingEquation(Sample sample) {
    Dense p = sample.point.x();
    Dense v = sample.frame(p.columns);
    v.add(-1, p.times(sample.point.block().mx.transposeTimes(v)));
    Dense hp = sample.matrix().times(p);
    sample.equal(
        "tr(VᵀHP), for V ⊥ P,",
        v.dot(hp),
        "tr(Vᵀ∇f)",
        v.dot(Sample.gradient(sample.point)),
        sample.maximand.manifold.dualNorm(hp));
  }
}
