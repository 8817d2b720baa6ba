package org.stiefel.applications;

import static org.stiefel.atoms.trace.TraceAtoms.density;

import org.jspecify.annotations.Nullable;
import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.applications.problem.Letters;
import org.stiefel.matrix.Operand;

/**
 * A discrete Kohn–Sham model: tr(PᵀAP) + hartree/2 · ρᵀVρ + exchange · Σρᵢ^(4/3), where ρ =
 * diag(PPᵀ). Immutable.
 *
 * <p>It is maximized, so A is minus the Hamiltonian and a repulsive Hartree term has a negative
 * weight. No theorem covers that case, and it is solved with a safeguard.
 *
 * <pre>{@code
 * Dft.of(a).withInverseHartree(-1.5, laplacian).withExchange(0.1).problem(4)
 * }</pre>
 */
public final class Dft {
  private final Operand a;
  private final @Nullable Objective hartree;
  private final @Nullable Objective exchange;

  private Dft(Operand a, @Nullable Objective hartree, @Nullable Objective exchange) {
    this.a = a;
    this.hartree = hartree;
    this.exchange = exchange;
  }

  /** The model whose two weights are zero. */
  public static Dft of(Operand a) {
    return new Dft(a, null, null);
  }

  /** Sets the Hartree term, with V = I. */
  public Dft withHartree(double weight) {
    return hartree(weight, Objective.call("sum", density().power(2)));
  }

  /** Sets the Hartree term, with a symmetric V. */
  public Dft withHartree(double weight, Operand v) {
    return hartree(weight, Objective.call("quadform", density(), Letters.as("V", v)));
  }

  /** Sets the Hartree term, with V = L⁻¹ for a definite L. The inverse is never formed. */
  public Dft withInverseHartree(double weight, Operand l) {
    return hartree(weight, Objective.call("invquadform", density(), Letters.as("L", l)));
  }

  /** Sets the weight of the exchange term. */
  public Dft withExchange(double weight) {
    return new Dft(a, hartree, weighted(weight, Objective.call("sum", density().power(4.0 / 3))));
  }

  /** The sum of the terms whose weights are not zero. */
  public Objective objective() {
    Objective sum = Sep.objective(a);
    sum = hartree == null ? sum : sum.plus(hartree);
    return exchange == null ? sum : sum.plus(exchange);
  }

  /** Maximizes {@link #objective} over k orbitals. */
  public Problem problem(int k) {
    return Problem.maximize(objective()).columns(k);
  }

  private Dft hartree(double weight, Objective energy) {
    return new Dft(a, weighted(weight / 2, energy), exchange);
  }

  private static @Nullable Objective weighted(double weight, Objective term) {
    return weight == 0 ? null : term.times(weight);
  }
}
