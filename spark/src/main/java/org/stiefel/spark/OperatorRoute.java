package org.stiefel.spark;

import java.util.Objects;
import java.util.function.Function;
import org.stiefel.Certify;
import org.stiefel.applications.estimate.FitSettings;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** Leaves the covariance unformed: the solver's every product with it is a job. */
final class OperatorRoute implements Route {
  /** The cross-covariance is formed, and one of this many entries takes 400 MB. */
  private static final long LARGEST_CROSS = 50_000_000;

  /** A feature that is constant within each class counts with this share of its whole variance. */
  private static final double LEAST_SHARE = 1e-6;

  private final Samples samples;
  private final Profile profile;
  private final DistributedCovariance covariance;
  private final Range x;
  private final Range y;

  OperatorRoute(Samples samples) {
    int width = samples.width();
    this.samples = samples;
    x = new Range(0, samples.first().columns().size());
    y = new Range(x.to(), width);
    if ((long) x.size() * y.size() > LARGEST_CROSS) {
      throw Columns.refusal(
          samples.labelCol(),
          "has vectors of size %d, too long to pair with %d features; the product of the sizes can be at most %d"
              .formatted(y.size(), x.size(), LARGEST_CROSS));
    }
    profile =
        samples
            .tree()
            .reduce(samples.rows(), part -> Marginals.of(part, width), Marginals::merge)
            .finish();
    covariance = new DistributedCovariance(samples, profile);
  }

  @Override
  public Samples samples() {
    return samples;
  }

  @Override
  public Side side(Treatment treatment) {
    return samples.side(summary(x), treatment);
  }

  @Override
  public Pair pair(Treatment ofX, Treatment ofY) {
    Matrix cross =
        y.size() <= x.size()
            ? covariance.times(x, y, Matrix.identity(y.size()))
            : covariance.times(y, x, Matrix.identity(x.size())).transpose();
    return Pair.ofColumns(
        Side.of(samples.first(), summary(x), ofX),
        Side.of(Objects.requireNonNull(samples.second()), summary(y), ofY),
        cross);
  }

  /** LOCG takes one job a step. The engine's own preconditioner and certificates take many. */
  @Override
  public FitSettings tuned(FitSettings options, Side side, Function<Summary, Covariance> choice) {
    Matrix inverse =
        inverseVariances(side, choice.apply(side.summary()), options.ridge().orElse(0));
    SymmetricOperator jacobi = SymmetricOperator.diagonal(side.lift(inverse).toRowMajor());
    return options.withSolverOptions(
        options
            .solverOptions()
            .withSolver("nepv-locg")
            .withPreconditioner(jacobi)
            .withCertify(Certify.NEVER));
  }

  /** The diagonal preconditioner for one of a side's covariances with a ridge, as a column. */
  static Matrix inverseVariances(Side side, Covariance chosen, double ridge) {
    double shift = ridge * side.meanDiagonal(chosen);
    Matrix floors = side.summary().variances().map(total -> Math.max(shift, LEAST_SHARE * total));
    return chosen.variances().plus(floors).map(variance -> 1 / variance).transpose();
  }

  @Override
  public void close() {
    covariance.close();
  }

  private Summary summary(Range range) {
    return profile.summary(range, covariance.block(range));
  }
}
