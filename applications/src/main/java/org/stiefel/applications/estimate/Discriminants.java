package org.stiefel.applications.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.applications.FitOptions;
import org.stiefel.applications.Olda;
import org.stiefel.applications.blocks.Limits;
import org.stiefel.applications.statistics.Rereading;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.data.Model;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** Orthogonal linear discriminant analysis. */
public final class Discriminants {
  /** A variance below this share of a column's whole variance is rounding. */
  private static final double ROUNDING = 1e-29;

  private Discriminants() {}

  /** Fits labelled samples. */
  public static Estimate fit(
      Optimizer optimizer, Side side, Rereading samples, FitOptions options, Limits limits) {
    List<String> notices = new ArrayList<>(side.notices());
    Classes.check(side, notices);
    Summary summary = side.summary();
    int contrasts = summary.classes().size() - 1;
    int k = options.columns().orElse(Math.min(contrasts, side.order()));
    side.requireRoomFor(k);
    Matrix between = summary.betweenFactor();
    requireSpread(side, between);
    if (k > contrasts) {
      notices.add(
          "k is %d, but the means of %d classes differ in at most %d direction%s; further scores mostly have little variance, and add little"
              .formatted(k, contrasts + 1, contrasts, contrasts == 1 ? "" : "s"));
    }
    String name = "the within-class covariance";
    long freedom = summary.count() - summary.classes().size();
    double ridge = Ridge.choose(name, summary.within(), freedom, k, options, limits, notices);
    Problem problem =
        Olda.problem(
            SymmetricOperator.gram(between).named("Between"),
            Ridge.add(ridge, side, summary.within()).matrix().named("Within"),
            k);
    Result result =
        new Revaluation(samples, ridge, options.solverOptions(), limits)
            .ofDiscriminants(OneSided.solve(optimizer, problem, side, k, options, limits), side);
    Model model =
        Model.of(Model.Method.OLDA, result.objective(), List.of(side.view(result.point())))
            .withClasses(summary.classes())
            .withRidge(ridge);
    return Estimate.of(model, result, summary.count(), notices);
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
