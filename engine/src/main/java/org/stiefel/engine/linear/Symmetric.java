package org.stiefel.engine.linear;

import java.util.Optional;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Field;
import org.stiefel.spi.Sign;

/** A checked symmetric input, and the costly facts about it, each found only when asked for. */
public final class Symmetric {
  /** Up to this order a dense factorization costs less than being clever. */
  public static final int SMALL = 400;

  /** Up to this order, forming FᵀF from a flat factor costs little. */
  private static final int FORMABLE = 1200;

  private final String name;
  private final Operator operator;
  private final RowSizes sizes;
  private final double knownLowerBound;
  private final Factoring factoring;
  private final Lazy<Dense> entries;
  private final Lazy<Inertia> inertia;
  private final Lazy<Inverse> inverse;
  private final Lazy<Eigen> eigen;
  private final Lazy<Eigen> gradedEigen;

  /**
   * Wraps an operator that is known to be finite and symmetric.
   *
   * @param knownLowerBound a bound on its eigenvalues, or −∞
   */
  public Symmetric(
      String name, Operator operator, RowSizes sizes, double knownLowerBound, Factoring factoring) {
    this.factoring = factoring;
    this.name = name;
    this.operator = operator;
    this.sizes = sizes;
    this.knownLowerBound = knownLowerBound;
    this.entries = new Lazy<>(operator::toDense);
    this.inertia = new Lazy<>(() -> Definiteness.of(this));
    this.inverse = new Lazy<>(() -> new Inverse(this));
    this.eigen = new Lazy<>(() -> Eigen.of(entries()));
    this.gradedEigen = new Lazy<>(() -> Eigen.ofGraded(entries()));
  }

  /** The same, for a derived operator, which has no known bound and gets no sparse factor. */
  public Symmetric(String name, Operator operator, RowSizes sizes) {
    this(name, operator, sizes, Double.NEGATIVE_INFINITY, Factoring.NONE);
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

  public Field field() {
    return operator.field();
  }

  Factoring factoring() {
    return factoring;
  }

  public RowSizes sizes() {
    return sizes;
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

  /** The eigendecomposition; a graded one also resolves the small eigenvalues of steep rows. */
  public Eigen eigen(boolean graded) {
    return (graded ? gradedEigen : eigen).get();
  }

  public Inertia inertia() {
    return inertia.get();
  }

  /** What has been assumed of its sign without proof, if anything. This starts no test. */
  public Optional<String> assumption() {
    return inertia
        .ifKnown()
        .filter(found -> !found.proved() && found.sign() != Sign.UNKNOWN)
        .map(found -> name + " is taken to be " + found.finding() + " (by " + found.method() + ")");
  }

  /** The inverse; only for a definite operator. */
  public Inverse inverse() {
    return inverse.get();
  }
}
