package org.stiefel.engine.spectrum;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Pencil;
import org.stiefel.engine.linear.SparseAlgebra;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Elimination;
import org.stiefel.kernel.Factor;

/** Factors σM − H for shifts σ above the spectrum. */
final class Shifts {
  /** Each failed shift multiplies the margin by this. */
  private static final double GROWTH = 4;

  private static final int ATTEMPTS = 8;

  /** The share of the spectrum's size that makes a singular semidefinite matrix safe to factor. */
  private static final double ROUNDING = 64 * Math.ulp(1.0);

  /** A sparse matrix costs about as much to order as this many products with one column. */
  private static final double ORDERING_PRODUCTS = 1000;

  /** A multiply-add of a sparse factor takes about as long as this many in a dense product. */
  private static final double SPARSE_SLOWDOWN = 3;

  /** A solve with a sparse factor is slower still, for its many small panels. */
  private static final double SOLVE_SLOWDOWN = 8;

  private final Eigenproblem problem;
  private final @Nullable Elimination elimination;

  /** The largest diagonal entry of M⁻¹H in size, and whether none is positive. */
  private final double size;

  private final boolean mayBeNegative;

  private Shifts(Eigenproblem problem, @Nullable Elimination elimination) {
    this.problem = problem;
    this.elimination = elimination;
    double[] diagonal = Objects.requireNonNull(problem.a().diagonal());
    Symmetric metric = problem.metric();
    double[] mass = metric == null ? null : metric.operator().diagonal();
    double least = 0;
    double largest = 0;
    for (int i = 0; i < diagonal.length; i++) {
      double entry = problem.weight() * diagonal[i] / (mass == null ? 1 : mass[i]);
      least = Math.min(least, entry);
      largest = Math.max(largest, entry);
    }
    size = Math.max(largest, -least);
    mayBeNegative = largest == 0 && least < 0;
  }

  /**
   * Empty if the matrices are not stored alike, or a factor would cost more than {@code budget}.
   *
   * @param otherBytes the memory that is needed beside the factor
   */
  static Optional<Shifts> of(
      Eigenproblem problem, Factoring factoring, double budget, double otherBytes) {
    Symmetric metric = problem.metric();
    double n = problem.order();
    if (problem.a() instanceof Operator.Full && (metric == null || metric.operator().isStored())) {
      Shifts dense = new Shifts(problem, null);
      return dense.factorCost() < budget
              && factoring.fits(3 * Double.BYTES * problem.field().parts() * n * n + otherBytes)
          ? Optional.of(dense)
          : Optional.empty();
    }
    // An ordering takes as long in either field, and a complex multiply-add is worth four real
    // ones.
    double left =
        budget - ORDERING_PRODUCTS * problem.a().cost(1) / Math.pow(problem.field().parts(), 2);
    if (!(problem.a() instanceof Operator.Sparse sparse)
        || (metric != null && !(metric.operator() instanceof Operator.Sparse))
        || left <= Math.max(0, budget / 2)) {
      return Optional.empty();
    }
    return factoring
        .plan(
            Pencil.pattern(sparse.entries(), metric),
            Math.min(left / SPARSE_SLOWDOWN, factoring.limits().neededFactor()))
        .filter(plan -> factoring.fits(plan, 1) && factoring.fits(plan.bytes() + otherBytes))
        .map(plan -> new Shifts(problem, plan));
  }

  /** The cost of one factorization, in dense multiply-adds. */
  double factorCost() {
    return elimination == null
        ? Math.pow(problem.order(), 3) / 3
        : SPARSE_SLOWDOWN * elimination.multiplyAdds();
  }

  /** The cost of a solve for so many columns. */
  double solveCost(int columns) {
    return elimination == null
        ? 2 * problem.a().cost(columns)
        : SOLVE_SLOWDOWN * columns * elimination.solveCost();
  }

  /** The inverse at 0, or just above it, if H is negative semidefinite. */
  Optional<ShiftedInverse> atZero() {
    return mayBeNegative ? at(ROUNDING * size) : Optional.empty();
  }

  /** The inverse at the first shift that is above the spectrum, from {@code edge + margin} up. */
  Optional<ShiftedInverse> above(double edge, double margin) {
    Optional<ShiftedInverse> inverse = Optional.empty();
    double distance = Math.max(margin, ROUNDING * size);
    for (int attempt = 0; attempt < ATTEMPTS && inverse.isEmpty(); attempt++) {
      inverse = at(edge + distance);
      distance *= GROWTH;
    }
    return inverse;
  }

  /** Whether 0 is about as near above the edge as the first shifts of {@link #above} are. */
  static boolean isNearZero(double edge, double margin) {
    return edge < 0 && edge + GROWTH * GROWTH * margin >= 0;
  }

  private Optional<ShiftedInverse> at(double shift) {
    int n = problem.order();
    Optional<Factor> factor =
        elimination == null
            ? Pencil.dense(
                    out -> out.combine(0, -problem.weight(), problem.a().toDense()),
                    problem.metric(),
                    new Dense(n, 0),
                    problem.field().zeros(n, n))
                .definiteAt(shift, 0)
            : elimination.cholesky(
                SparseAlgebra.sum(
                    List.of(
                        ((Operator.Sparse) problem.a()).entries(),
                        Pencil.entriesOf(problem.metric(), n)),
                    List.of(-problem.weight(), shift)));
    return factor.map(definite -> new ShiftedInverse(definite, shift));
  }
}
