package org.stiefel.applications.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Optimizer;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.problem.Problems;
import org.stiefel.applications.statistics.Covariance;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.data.Classifier;
import org.stiefel.data.Model;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** Orthogonal linear discriminant analysis. */
public final class Discriminants {
  /** A variance below this share of a column's whole variance is rounding. */
  private static final double ROUNDING = 1e-29;

  private Discriminants() {}

  /** A way to the loadings of a side's variables, for this problem and the ridge within it. */
  public interface Solver {
    Result solve(Problem problem, Side side, int k, double ridge);
  }

  /** Fits labelled samples. */
  public static Estimate fit(
      Optimizer optimizer, Side whole, Rereading samples, FitSettings options, Deadline deadline) {
    Solver solver =
        (problem, side, k, ridge) -> OneSided.solve(optimizer, problem, side, k, options, deadline);
    return fit(solver, whole, samples, options, deadline);
  }

  /** The same, with a solver of the caller's. */
  public static Estimate fit(
      Solver solver, Side whole, Rereading samples, FitSettings options, Deadline deadline) {
    Side side = options.selects() ? whole.independent(deadline) : whole.varying(deadline);
    List<String> notices = new ArrayList<>(side.notices());
    Classes.check(side, notices);
    Summary summary = side.summary();
    int contrasts = summary.classes().size() - 1;
    int k = options.columns().orElse(Math.min(contrasts, side.order()));
    side.requireRoomFor(k);
    Units.requireResolvable(side, k, options);
    Matrix between = summary.betweenFactor();
    requireSpread(side, between);
    if (k > contrasts) {
      notices.add(
          "k is %d, but the means of %d classes differ in at most %d direction%s; further scores mostly have little variance, and add little"
              .formatted(k, contrasts + 1, contrasts, contrasts == 1 ? "" : "s"));
    }
    String name = "the within-class covariance";
    long freedom = summary.count() - summary.classes().size();
    Scatter metric = options.dataMetric().orElse(null);
    // As a metric the covariance must be definite, which is what a single score asks of it.
    int lacking = metric == Scatter.WITHIN ? 1 : k;
    double ridge =
        Ridge.choose(name, summary.within(), freedom, lacking, options, deadline, notices);
    Ridge.remarkOnUnits(ridge, side, summary.within(), options, notices);
    if (metric == Scatter.TOTAL && ridge > 0 && k > 1) {
      notices.add(
          "with a ridge, the total covariance as metric favours directions of large variance; for"
              + " regularized LDA, use --metric within");
    }
    Covariance denominator = Ridge.add(ridge, side, summary.within());
    Objective ratio =
        Problems.traceRatio(
            SymmetricOperator.gram(between).named("Between"), denominator.matrix().named("Within"));
    Problem problem =
        Problem.maximize(
                options.selects() ? ratio.minus(Selection.penalty(options.rowPenalty())) : ratio)
            .columns(k);
    boolean evened = Units.callForMetric(List.of(side), k, options);
    if (metric == Scatter.TOTAL) {
      requireRegularTotal(side, options, deadline);
      problem = problem.metric(SymmetricOperator.of(summary.total().matrix().named("Total")));
    } else if (metric == Scatter.WITHIN || evened) {
      problem = problem.metric(SymmetricOperator.of(denominator.matrix().named("Within")));
    }
    Result result = solver.solve(problem, side, k, ridge);
    if (options.selects()) {
      Selection.remark(result.point(), side, options, notices);
    } else {
      result =
          new Revaluation(samples, ridge, options.solverOptions(), deadline)
              .ofDiscriminants(result, side);
    }
    Matrix p = evened ? Units.normalized(result.point()) : result.point();
    Units.remark(result, side, notices);
    if (metric == null
        && options.metric().isEmpty()
        && !options.selects()
        && result.status() == Status.CONVERGED) {
      Separation.remark(between, denominator, p, ridge > 0, deadline).ifPresent(notices::add);
    }
    // With too few samples the scores are fitted to have no spread; only the ridge stands for it.
    Covariance spread = freedom < side.order() ? denominator : summary.within();
    Model model =
        Model.of(Model.Method.OLDA, result.objective(), List.of(side.view(p)))
            .withClasses(summary.classes())
            .withRidge(ridge)
            .withClassifier(classifier(summary, spread, freedom, p));
    return Estimate.of(model, result, summary.count(), notices);
  }

  /** Otherwise the directions without variance have been set aside. */
  private static void requireRegularTotal(Side side, FitSettings options, Deadline deadline) {
    Summary summary = side.summary();
    if (options.selects() && summary.total().nullity(summary.count() - 1, deadline) > 0) {
      throw new InvalidInputException(
          side.schema().name()
              + ": it has too few samples for its columns, so with a row penalty their total"
              + " covariance is no metric; use --metric within, which takes a ridge");
    }
  }

  private static Classifier classifier(Summary summary, Covariance within, long freedom, Matrix p) {
    Dense pooled =
        Storage.dense(within.combined(p).matrix().toDense())
            .scale((double) summary.count() / freedom);
    for (int j = 0; j < pooled.rows; j++) {
      pooled.set(j, j, Math.max(0, pooled.get(j, j))); // A variance of zero may round below it.
    }
    return Classifier.of(summary.offsets().times(p), Storage.matrix(pooled), summary.shares());
  }

  /** Each column is judged in its own units. */
  private static void requireSpread(Side side, Matrix between) {
    Matrix within = side.summary().within().variances();
    Matrix total = side.summary().variances();
    IntPredicate varies = j -> within.get(0, j) > ROUNDING * total.get(0, j);
    IntPredicate separates =
        j -> between.columns(j, j + 1).norm() > Math.sqrt(ROUNDING * total.get(0, j));
    if (IntStream.range(0, side.order()).noneMatch(varies)) {
      throw new InvalidInputException(
          side.schema().name()
              + ": the samples of each class are all alike, so there is no within-class variance to"
              + " divide by; fit olsr instead");
    }
    if (IntStream.range(0, side.order()).noneMatch(separates)) {
      throw new InvalidInputException(
          side.schema().name()
              + ": all classes have the same mean, so no direction separates them; check the column"
              + " of labels");
    }
  }
}
