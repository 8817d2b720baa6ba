package org.stiefel.engine.linear;

import org.stiefel.internal.kernel.Dense;

/** A checked symmetric input, and the costly facts about it, each found only when asked for. */
public final class Symmetric {
  /** Up to this order a dense factorization costs less than being clever. */
  public static final int SMALL = 400;

  /** Up to this order, forming FᵀF from a flat factor costs little. */
  private static final int FORMABLE = 1200;

  private final String name;
  private final Operator operator;
  private final double size;
  private final double knownLowerBound;
  private final Lazy<Dense> entries;
  private final Lazy<Inertia> inertia;
  private final Lazy<Inverse> inverse;

  /**
   * Wraps an operator that is known to be finite and symmetric.
   *
   * @param size the root mean square of its eigenvalues, roughly
   * @param knownLowerBound a bound on its eigenvalues, or −∞
   */
  public Symmetric(String name, Operator operator, double size, double knownLowerBound) {
    this.name = name;
    this.operator = operator;
    this.size = size;
    this.knownLowerBound = knownLowerBound;
    this.entries = new Lazy<>(operator::toDense);
    this.inertia = new Lazy<>(() -> Inertia.of(this));
    this.inverse = new Lazy<>(() -> new Inverse(this));
  }

  public String name() {
    return name;
  }

  public Operator operator() {
    return operator;
  }

  public int order() {
    return operator.order();
  }

  /** The scale of the rounding errors in its products. */
  public double size() {
    return size;
  }

  /** A bound on the eigenvalues that costs nothing, or −∞. */
  public double knownLowerBound() {
    return knownLowerBound;
  }

  /** Whether its entries are at hand, or cheap to get. */
  public boolean isDense() {
    return operator instanceof Operator.Full
        || order() <= (operator instanceof Operator.Gram ? FORMABLE : SMALL);
  }

  /** All the entries, which the caller must not change. */
  public Dense entries() {
    return entries.get();
  }

  public Inertia inertia() {
    return inertia.get();
  }

  /** The inverse; only for a definite operator. */
  public Inverse inverse() {
    return inverse.get();
  }
}
