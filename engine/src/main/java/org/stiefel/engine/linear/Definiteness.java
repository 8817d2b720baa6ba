package org.stiefel.engine.linear;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import org.stiefel.kernel.Cholesky;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Elimination;
import org.stiefel.kernel.Factor;
import org.stiefel.kernel.Interruption;
import org.stiefel.spi.Sign;

/**
 * The tests that find an operator's {@link Inertia}. They judge the matrix as scaled to a unit
 * diagonal, so that units of measurement do not matter.
 */
final class Definiteness {
  /** Above this order, counting the zero eigenvalues would cost more than a solve. */
  private static final int COUNTABLE = 1500;

  /** Up to this order, the entries of an operator that is stored in parts are formed. */
  private static final int FORMABLE = 2000;

  private static final int LANCZOS_STEPS = 300;

  /** The steps that can be spared once time is up. */
  private static final int HURRIED_STEPS = 15;

  /** With a unit diagonal, a dense matrix whose eigenvalues are above this is surely definite. */
  private static final double CLEARLY_DEFINITE = 1e-10;

  /** With a unit diagonal, an eigenvalue of a sparse matrix below this in size may be a zero. */
  private static final double SPARSE_ROUNDING = 4 * Math.ulp(1.0);

  /** An eigenvalue must be this many times its rounding below zero to count as negative. */
  private static final double CLEARLY_NEGATIVE = 100;

  /** The rounding that a computed matrix may carry, as a share of its usual diagonal entry. */
  private static final double ROUNDED = 1e-13;

  /** A correlation with half of its digits above rounding is no accident of it. */
  private static final double CORRELATED = 1e-8;

  private Definiteness() {}

  /** Tries the cheapest tests first. */
  static Inertia of(Symmetric a) {
    try {
      Inertia found = proof(a).orElseGet(() -> byLanczos(a, LANCZOS_STEPS));
      double[] diagonal = a.isDense() ? a.entries().diagonal() : a.operator().diagonal();
      return diagonal == null ? found : givenDiagonal(found, diagonal);
    } catch (Interruption.Stopped outOfTime) {
      return byLanczos(a, HURRIED_STEPS);
    }
  }

  private static Optional<Inertia> proof(Symmetric a) {
    int n = a.order();
    if (a.isDense()) {
      return Optional.of(ofEntries(a.entries()));
    }
    if (a.knownLowerBound() > 1e-13 * a.sizes().typical()) {
      String method = "a known bound on its eigenvalues";
      return Optional.of(Inertia.definite(Sign.NONNEGATIVE, method, null, a.knownLowerBound()));
    }
    if (a.operator() instanceof Operator.Sparse sparse) {
      return byDominance(sparse.entries()).or(() -> byElimination(sparse.entries(), a.factoring()));
    }
    if (n <= FORMABLE && a.operator().isStored()) {
      return Optional.of(ofEntries(a.entries()));
    }
    if (a.operator() instanceof Operator.Gram gram && gram.factor().rows() < n) {
      return Optional.of(
          Inertia.semidefinite(Sign.NONNEGATIVE, n - gram.factor().rows(), n, "its factor"));
    }
    return Optional.empty();
  }

  private static Sign side(int sign) {
    return sign > 0 ? Sign.NONNEGATIVE : Sign.NONPOSITIVE;
  }

  private static Optional<Inertia> byDominance(Csr a) {
    for (int sign = 1; sign >= -1; sign -= 2) {
      int nullity = SparseAlgebra.nullityIfDominant(a, sign);
      if (nullity >= 0) {
        return Optional.of(Inertia.semidefinite(side(sign), 0, nullity, "diagonal dominance"));
      }
    }
    return Optional.empty();
  }

  /** The median size of the entries that are not zero; a penalty or two do not move it. */
  private static double usualSize(double[] diagonal) {
    double[] sizes =
        Arrays.stream(diagonal).map(Math::abs).filter(size -> size > 0).sorted().toArray();
    return sizes.length == 0 ? 1 : sizes[sizes.length / 2];
  }

  /**
   * The roots of the diagonal of sign · A; empty if an entry clearly has the wrong sign. An entry
   * at the level of a squared rounding error is a zero, not to be blown up, unless it is {@code
   * genuine}.
   */
  private static Optional<double[]> roots(double[] diagonal, int sign, IntPredicate genuine) {
    double usual = usualSize(diagonal);
    double[] roots = new double[diagonal.length];
    for (int i = 0; i < roots.length; i++) {
      double entry = sign * diagonal[i];
      if (entry < -ROUNDED * usual) {
        return Optional.empty();
      }
      boolean counts = entry > ROUNDED * ROUNDED / 100 * usual || (entry > 0 && genuine.test(i));
      roots[i] = Math.sqrt(counts ? entry : usual);
    }
    return Optional.of(roots);
  }

  /**
   * Whether row i is that of a variable in small units. What centring leaves of a constant column
   * has no correlation with the others, and rounding of the entries gives one above 1.
   */
  private static boolean isCorrelated(Dense a, int i) {
    double largest = 0;
    for (int j = 0; j < a.rows; j++) {
      if (j != i && a.modulus(i, j) != 0) {
        double correlation =
            a.modulus(i, j) / Math.sqrt(a.modulus(i, i)) / Math.sqrt(a.modulus(j, j));
        largest = Math.max(largest, correlation);
      }
    }
    return largest > CORRELATED && largest < 1;
  }

  /** A negative diagonal entry may be the rounding of larger rows, or be meant as it stands. */
  private static Inertia givenDiagonal(Inertia found, double[] diagonal) {
    int sign = found.sign().isNonnegative() ? 1 : -1;
    boolean doubtful =
        found.sign() != Sign.UNKNOWN && Arrays.stream(diagonal).anyMatch(entry -> sign * entry < 0);
    return doubtful
        ? withinRounding(found.sign(), found.leastNullity(), found.mostNullity())
        : found;
  }

  private static Inertia withinRounding(Sign sign, int leastNullity, int mostNullity) {
    String method =
        "eigenvalues of the other sign as small as its rounding, which are evidence and not proof";
    return new Inertia(sign, leastNullity, mostNullity, method, false, null, 0);
  }

  /** Sylvester's law of inertia, applied to A and to A shifted either way by its rounding. */
  private static Optional<Inertia> byElimination(Csr given, Factoring factoring) {
    double[] diagonal = SparseAlgebra.diagonal(given);
    int sign = Arrays.stream(diagonal).sum() < 0 ? -1 : 1;
    double[] roots = roots(diagonal, sign, i -> false).orElse(null);
    if (roots == null) {
      return Optional.of(Inertia.indefinite("the signs on its diagonal"));
    }
    Csr units = SparseAlgebra.ofDiagonal(Arrays.stream(roots).map(root -> root * root).toArray());
    DoubleFunction<Csr> shifted =
        shift -> SparseAlgebra.sum(List.of(given, units), List.of((double) sign, shift));
    Csr a = shifted.apply(0);
    Elimination elimination =
        factoring
            .plan(a, factoring.limits().optionalFactor())
            .filter(plan -> factoring.fits(plan, 1))
            .orElse(null);
    if (elimination == null) {
      return Optional.empty();
    }
    String method = "a sparse factorization";
    Factor factor = elimination.cholesky(a).orElse(null);
    if (factor != null && smallestEigenvalue(factor, roots) > SPARSE_ROUNDING) {
      return Optional.of(Inertia.definite(side(sign), method, factor, floor(factor)));
    }
    if (factor == null
        && elimination.cholesky(shifted.apply(CLEARLY_NEGATIVE * SPARSE_ROUNDING)).isEmpty()) {
      return Optional.of(Inertia.indefinite(method));
    }
    Optional<Integer> nullity =
        elimination.signed(shifted.apply(-SPARSE_ROUNDING)).map(Factor::negatives);
    return Optional.of(
        factor != null && nullity.orElse(1) == 0
            ? Inertia.definite(side(sign), method, factor, floor(factor))
            : Inertia.semidefinite(
                side(sign),
                Math.max(1, nullity.orElse(1)),
                Math.max(1, nullity.orElse(a.rows)),
                method));
  }

  private static Inertia ofEntries(Dense a) {
    int n = a.rows;
    int sign = a.trace() < 0 ? -1 : 1;
    double[] roots = roots(a.diagonal(), sign, i -> isCorrelated(a, i)).orElse(null);
    if (roots == null) {
      return Inertia.indefinite("the signs on its diagonal");
    }
    Cholesky factor = Cholesky.overwrite(a.zerosLike().combine(0, sign, a)).orElse(null);
    if (factor != null && smallestEigenvalue(factor, roots) > CLEARLY_DEFINITE) {
      return Inertia.definite(side(sign), "a Cholesky factorization", factor, floor(factor));
    }
    if (factor == null && n > COUNTABLE && isRoundedSemidefinite(a, sign)) {
      return Inertia.semidefinite(side(sign), 1, n, "a shifted Cholesky factorization");
    }
    double[] inverseRoots = Arrays.stream(roots).map(root -> 1 / root).toArray();
    double[] values =
        Eigen.valuesOf(
            a.zerosLike().combineRows(0, sign, inverseRoots, a).scaleColumns(inverseRoots));
    double noise = 4 * Math.max(n, 16) * Math.ulp(1.0) * Math.max(values[0], -values[n - 1]);
    int nullity = (int) Arrays.stream(values).filter(value -> value <= noise).count();
    if (values[n - 1] >= -CLEARLY_NEGATIVE * noise) {
      return nullity == 0
          ? Inertia.definite(side(sign), "its eigenvalues", factor, 0)
          : Inertia.semidefinite(side(sign), nullity, nullity, "its eigenvalues");
    }
    return isRoundedSemidefinite(a, sign)
        ? withinRounding(side(sign), nullity, nullity)
        : Inertia.indefinite("its eigenvalues");
  }

  /** Whether a shift at the level of rounding makes ±A definite. */
  private static boolean isRoundedSemidefinite(Dense a, int sign) {
    double[] diagonal = a.diagonal();
    double usual = usualSize(diagonal);
    Dense shifted = a.zerosLike().combine(0, sign, a);
    for (int i = 0; i < a.rows; i++) {
      shifted.addToReal(i, i, ROUNDED * Math.sqrt(a.rows) * Math.max(usual, Math.abs(diagonal[i])));
    }
    return Cholesky.overwrite(shifted).isPresent();
  }

  private static double floor(Factor factor) {
    double[] ones = new double[factor.order()];
    Arrays.fill(ones, 1);
    return smallestEigenvalue(factor, ones);
  }

  /** Estimates the smallest eigenvalue of S⁻¹AS⁻¹ from below, by inverse iteration. */
  private static double smallestEigenvalue(Factor factor, double[] scaling) {
    Dense x = factor.field().random(scaling.length, 1, new SplittableRandom(2));
    for (int step = 0; step < 3; step++) {
      x.combineRows(0, 1 / x.norm(), scaling, x);
      factor.solve(x).combineRows(0, 1, scaling, x);
    }
    double growth = x.norm();
    return growth > 0 ? 0.1 / growth : 0;
  }

  /** Ritz values of both signs are a proof; Ritz values of one sign are not. */
  private static Inertia byLanczos(Symmetric a, int steps) {
    int n = a.order();
    double[] diagonal = a.operator().diagonal();
    BlockMap scaling = BlockMap.IDENTITY;
    if (diagonal != null && Arrays.stream(diagonal).allMatch(entry -> entry > 0)) {
      scaling = Inverse.jacobi(diagonal);
    } else if (a.sizes().isGraded()) {
      scaling = Inverse.jacobi(a.sizes().toArray(n));
    }
    Lanczos lanczos =
        new Lanczos(a.operator(), scaling, a.field().random(n, 1, new SplittableRandom(3)));
    lanczos.run(
        steps,
        ritz ->
            ritz.isIndefinite()
                || (ritz.lowError() < 0.01 * Math.abs(ritz.low())
                    && ritz.highError() < 0.1 * Math.abs(ritz.high())));
    Lanczos.Ritz ritz = lanczos.ritz();
    String method = lanczos.steps() + " Lanczos steps";
    if (ritz.isIndefinite()) {
      return Inertia.indefinite(method);
    }
    boolean regular = Math.min(Math.abs(ritz.low()), Math.abs(ritz.high())) > 1e-12 * ritz.radius();
    Sign side = side(ritz.low() + ritz.high() >= 0 ? 1 : -1);
    method += ", which are evidence and not proof";
    return new Inertia(side, regular ? 0 : 1, regular ? 0 : n, method, false, null, 0);
  }
}
