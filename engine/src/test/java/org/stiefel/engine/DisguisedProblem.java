package org.stiefel.engine;

import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.stiefel.Objective;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/**
 * A random problem in a {@link Disguise}, with a judge of its answer that works in 32 digits.
 *
 * @param rounding the error that is allowed beside six digits of the objective
 * @param isRight whether a result's objective, and each of its eigenvalues, is the true one
 */
record DisguisedProblem(
    String description,
    Problem problem,
    Options options,
    double rounding,
    Predicate<Result> isRight) {
  private static final double ACCURACY = 1e-6;

  /** Beside a shift or a common part, an answer is held to twelve digits of that part. */
  private static final double ROUNDING = 1e-12;

  DisguisedProblem(String description, Problem problem, Predicate<Result> isRight) {
    this(description, problem, Options.defaults(), 0, isRight);
  }

  DisguisedProblem(
      String description, Problem problem, Options options, double rounding, double truth) {
    this(
        description,
        problem,
        options,
        rounding,
        result -> Math.abs(result.objective() - truth) <= ACCURACY * Math.abs(truth) + rounding);
  }

  static DisguisedProblem draw(long seed) {
    int family = (int) (seed % 10);
    Disguise disguise = new Disguise(seed, family < 5);
    int k = 1 + disguise.random.nextInt(disguise.n > 25 ? 6 : disguise.n);
    return switch (family) {
      case 0, 1, 2, 3 -> eigenvalues(disguise, k);
      case 4 -> commonPart(disguise, Math.min(k, disguise.n - 1));
      case 5, 6 -> traceRatio(disguise, k);
      case 7 -> correlation(disguise);
      default -> planted(disguise, k);
    };
  }

  private static Matrix disguised(Disguise disguise, Matrix plain) {
    Matrix a = disguise.draws("scaled", 2) ? Disguise.scaled(plain, disguise.units()) : plain;
    return disguise.draws("penalty", 3) ? disguise.penalized(a) : a;
  }

  /** Each eigenvalue is bracketed by inertia, to six digits of what it is without the shift. */
  private static DisguisedProblem eigenvalues(Disguise disguise, int k) {
    Matrix unshifted = disguised(disguise, disguise.plain(!disguise.draws("indefinite", 3)));
    boolean generalized = disguise.draws("metric", 3);
    Matrix mass = generalized ? disguise.plain(true) : Matrix.identity(disguise.n);
    Matrix m =
        generalized && disguise.draws("scaled metric", 3)
            ? Disguise.scaled(mass, disguise.units())
            : mass;
    double shift =
        disguise.draws("shift", 3)
            ? disguise.upTo(9) * (disguise.random.nextBoolean() ? 1 : -1)
            : 0;
    Matrix a = unshifted.plus(m.times(shift));
    double sense = disguise.draws("minimized", 2) ? -1 : 1;
    Problem problem = Problem.maximize(quad(disguise.stored(a))).columns(k);
    problem = generalized ? problem.metric(SymmetricOperator.of(disguise.stored(m))) : problem;
    Precise signed = disguise.precise(a.times(sense));
    Precise metric = disguise.precise(m);
    Predicate<Result> isRight =
        result -> {
          double sum = 0;
          double slacks = 0;
          for (int j = 0; j < k; j++) {
            double value = sense * result.eigenvalues().get(j);
            double size = Math.min(Math.abs(value), Math.abs(value - sense * shift));
            double slack = ACCURACY * size + ROUNDING * Math.abs(shift);
            if (signed.plus(-(value + slack), metric).positives() > j
                || signed.plus(-(value - slack), metric).positives() <= j) {
              return false;
            }
            sum += sense * value;
            slacks += slack;
          }
          return Math.abs(result.objective() - sum) <= slacks;
        };
    return new DisguisedProblem(
        "sep, k = " + k + ", " + disguise, sense < 0 ? problem.minimized() : problem, isRight);
  }

  /** The maximum of quad(A + C) − quad(C), from eigenvalues that are found by bisection. */
  private static DisguisedProblem commonPart(Disguise disguise, int k) {
    Matrix plain = disguise.plain(true).times(-1);
    double size = disguise.upTo(9);
    Matrix common =
        (disguise.draws("identity", 2) ? Matrix.identity(disguise.n) : disguise.plain(false))
            .times(size);
    Matrix sum =
        (disguise.draws("penalty", 3) ? disguise.penalized(plain.times(-1)).times(-1) : plain)
            .plus(common);
    Precise difference = disguise.precise(sum).plus(-1, disguise.precise(common));
    Precise identity = disguise.precise(Matrix.identity(disguise.n));
    double truth = 0;
    for (int j = 0; j < k; j++) {
      double low = 1e-3;
      double high = 1e22;
      while (high > low * (1 + 1e-9)) {
        double middle = Math.sqrt(low * high);
        boolean above = difference.plus(middle, identity).positives() > j;
        high = above ? middle : high;
        low = above ? low : middle;
      }
      truth -= low;
    }
    Objective objective = quad(disguise.stored(sum)).minus(quad(disguise.stored(common)));
    return new DisguisedProblem(
        "common part, k = " + k + ", " + disguise,
        Problem.maximize(objective).columns(k),
        Options.defaults(),
        ROUNDING * k * size,
        truth);
  }

  /** The maximum is the root of ρ ↦ the k largest eigenvalues of A − ρB, added up. */
  private static DisguisedProblem traceRatio(Disguise disguise, int k) {
    double[] units = disguise.units();
    Matrix factor = disguise.matrices.general(1 + disguise.random.nextInt(disguise.n), disguise.n);
    Matrix a =
        Disguise.scaled(
            disguise.draws("low rank", 2) ? factor.transposeTimes(factor) : disguise.plain(true),
            units);
    Matrix plain = Disguise.scaled(disguise.plain(true), units);
    Matrix b = disguise.draws("penalty", 4) ? disguise.penalized(plain) : plain;
    DoubleUnaryOperator excess =
        ratio -> disguise.precise(a).plus(-ratio, disguise.precise(b)).sumOfLargest(k);
    return new DisguisedProblem(
        "trace ratio, k = " + k + ", " + disguise,
        Problem.maximize(quad(a).dividedBy(quad(b))).columns(k),
        result ->
            excess.applyAsDouble(result.objective() * (1 + ACCURACY)) < 0
                && excess.applyAsDouble(result.objective() * (1 - ACCURACY)) > 0);
  }

  /** With d = Bx, the maximum of pᵀd / √(pᵀBp) is √(xᵀBx), in any units. */
  private static DisguisedProblem correlation(Disguise disguise) {
    Matrix b = disguise.plain(true);
    Matrix x = disguise.matrices.general(disguise.n, 1);
    Matrix d = b.times(x);
    double[] units = disguise.units();
    Objective objective =
        lin(Matrix.of(disguise.n, 1, (i, j) -> units[i] * d.get(i, 0)))
            .dividedBy(quad(Disguise.scaled(b, units)).power(0.5));
    Options options =
        disguise.draws("plain start", 4) ? Options.defaults().withStart(x) : Options.defaults();
    return new DisguisedProblem(
        "correlation, " + disguise, Problem.maximize(objective), options, 0, Math.sqrt(x.dot(d)));
  }

  /**
   * With D = 2AP + PΛ for definite A and Λ, that P maximizes tr(PᵀD) − tr(PᵀAP). There are lower
   * local maxima too, so the run starts in its basin.
   */
  private static DisguisedProblem planted(Disguise disguise, int k) {
    Matrix plain = disguised(disguise, disguise.plain(true));
    Matrix random = disguise.matrices.orthonormal(disguise.n, k);
    Matrix d =
        plain
            .times(random)
            .times(2)
            .plus(random.times(disguise.matrices.definite(k)).times(disguise.upTo(3)));
    double shift = disguise.draws("shift", 3) ? disguise.upTo(9) : 0;
    Matrix a = plain.plus(Matrix.identity(disguise.n).times(shift));
    double truth = random.dot(d) - disguise.precise(plain).form(random).doubleValue();
    return new DisguisedProblem(
        "planted, k = " + k + ", " + disguise,
        Problem.maximize(lin(d).minus(quad(a)).plus(k * shift)),
        Options.defaults()
            .withStart(random.plus(disguise.matrices.general(disguise.n, k).times(0.03))),
        ROUNDING * k * shift,
        truth);
  }
}
