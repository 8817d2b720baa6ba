package org.stiefel.engine.kinks;

import org.stiefel.kernel.Dense;

/**
 * A convex function h(x) = max over w of ⟨w, x⟩ − h*(w), or the like with min for a concave one. It
 * is immutable.
 *
 * <p>Its argument is cut into groups of consecutive numbers, and it has one value for each. Its
 * envelope subtracts ‖w − y‖²/(2σ) before the maximum is taken, for a multiplier y. The best w is
 * then the envelope's gradient, and depends only on u = y + σx. An infinite σ stands for h itself,
 * with u = x.
 */
public sealed interface Kink extends Piecewise permits Norms, Extreme, Proximal {
  /** What makes one group. */
  enum Group {
    ENTRY,
    ROW,
    WHOLE
  }

  /** Its name in a formula. */
  String word();

  Group group();

  /** 1 if it is convex, and −1 if it is concave. It is the sign of σ. */
  default int orientation() {
    return 1;
  }

  /** Writes the best w for the jet's u, and returns h*(w). */
  double solve(Jet jet);

  /** Writes the derivative of w with respect to u, along v. On a kink, one side's will do. */
  void differentiate(Jet jet, double[] v, double[] out);

  /** Roughly the diagonal of that derivative, at one entry of the matrix. */
  default double stiffnessOf(Jet jet, int entry) {
    return jet.u[entry] == jet.w[entry] ? 1 : 0;
  }

  @Override
  default Kink kink() {
    return this;
  }

  @Override
  default Jet at(Dense x) {
    return new Jet(this, x).exactlyAt(x);
  }
}
