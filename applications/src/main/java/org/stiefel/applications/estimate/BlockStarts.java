package org.stiefel.applications.estimate;

import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.stiefel.Certify;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Stack;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Structured;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/**
 * Starts for the problems of several blocks, from classical relaxations that ignore the units; and
 * their preconditioner.
 */
final class BlockStarts {
  /** A start needs only the right neighbourhood: these steps, or this residual. */
  private static final int ROUGH_STEPS = 15;

  private static final double ROUGH_TOLERANCE = 1e-3;

  /** The small eigenproblem of the targets takes a few steps, unless eigenvalues nearly tie. */
  private static final int EIGEN_STEPS = 200;

  private BlockStarts() {}

  /** A rough solution of a relaxation. */
  static Result roughly(
      Optimizer optimizer, Problem relaxation, Options options, Deadline deadline) {
    return optimizer.solve(relaxation, rough(options, deadline).withMaxIterations(ROUGH_STEPS));
  }

  private static Options rough(Options options, Deadline deadline) {
    return deadline
        .impose(Options.defaults())
        .withThreads(options.threads())
        .withSeed(options.seed())
        .withTolerance(ROUGH_TOLERANCE)
        .withCertify(Certify.NEVER);
  }

  /** The directions of classical CCA, one above the other. */
  static Matrix canonical(
      Optimizer optimizer,
      Covariance x,
      Covariance y,
      Matrix cross,
      int k,
      Options options,
      Deadline deadline) {
    Whitening ofX = new Whitening(x, deadline);
    Whitening ofY = new Whitening(y, deadline);
    int n = cross.rows();
    int both = n + cross.columns();
    UnaryOperator<Matrix> loadings =
        z -> Stack.of(List.of(ofX.times(z.rows(0, n)), ofY.times(z.rows(n, both))));
    SymmetricOperator coupling = new Structured.Cross(cross);
    SymmetricOperator whitened =
        SymmetricOperator.of(
            both,
            z -> {
              Matrix image = coupling.times(loadings.apply(z));
              return Stack.of(
                  List.of(
                      ofX.transposeTimes(image.rows(0, n)),
                      ofY.transposeTimes(image.rows(n, both))));
            });
    return loadings.apply(
        roughly(optimizer, Problem.maximize(quad(whitened)).columns(k), options, deadline).point());
  }

  /**
   * P above Q, for the least squares of XPQᵀ − Y. Q is that of reduced-rank regression, which is
   * right where the fit is exact; P is the optimizer's own start for that Q.
   */
  static Matrix regression(
      Optimizer optimizer,
      Covariance x,
      Matrix cross,
      @Nullable SymmetricOperator metric,
      int k,
      Options options,
      Deadline deadline) {
    Matrix whitened = new Whitening(x, deadline).transposeTimes(cross);
    Matrix q =
        optimizer
            .solve(
                Problem.maximize(quad(SymmetricOperator.gram(whitened))).columns(k),
                rough(options, deadline)
                    .withTolerance(options.tolerance())
                    .withMaxIterations(EIGEN_STEPS))
            .point();
    Problem given = Problem.minimize(quad(x.matrix()).minus(lin(cross.times(q)).times(2)));
    Result p =
        optimizer.solve(
            metric == null ? given : given.metric(metric),
            rough(options, deadline).withMaxIterations(0));
    return Stack.of(List.of(p.point(), q));
  }

  /** Where a block is known only by its products, the options get a division by the variances. */
  static Options preconditioned(Options options, List<Covariance> blocks, int rows) {
    if (blocks.stream().allMatch(Covariance::isFormed)) {
      return options;
    }
    double[] inverses = new double[rows];
    Arrays.fill(inverses, 1);
    int row = 0;
    for (Covariance block : blocks) {
      double mean = block.variances().sum() / block.variances().columns();
      for (double variance : block.variances().toRowMajor()) {
        inverses[row++] = variance > 0 ? mean / variance : 1;
      }
    }
    return options.withPreconditioner(SymmetricOperator.diagonal(inverses));
  }

  /** Refuses a start that is not finite or has another shape. */
  static void requireShape(Matrix start, int rows, int k) {
    if (start.rows() != rows || start.columns() != k) {
      throw new InvalidInputException(
          "the start is %d×%d, but must be %d×%d"
              .formatted(start.rows(), start.columns(), rows, k));
    }
    if (!Double.isFinite(Storage.dense(start).maxAbs())) {
      throw new InvalidInputException("the start holds NaN or an infinity; it must be finite");
    }
  }
}
