package org.stiefel.applications.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.applications.problem.Problems;
import org.stiefel.applications.statistics.Labels;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.data.View;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/** Uniform multidimensional scaling of distance matrices. */
public final class Embedding {
  /** A direction with less than this share of the views' norm has none of their variance. */
  private static final double NEGLIGIBLE = 1e-6;

  private Embedding() {}

  /** Embeds the samples that the rows and the columns of each table stand for. */
  public static Estimate fit(Optimizer optimizer, List<Table> tables, FitSettings options) {
    if (tables.isEmpty()) {
      throw new InvalidInputException("umds needs at least one matrix of distances");
    }
    List<String> notices = new ArrayList<>();
    List<Matrix> views = new ArrayList<>();
    Distances naming = Distances.of(tables.get(0), notices);
    views.add(innerProducts(naming.square(), options));
    for (Table table : tables.subList(1, tables.size())) {
      Distances distances = Distances.of(table, notices).inOrderOf(naming, notices);
      naming = distances.isBetterNamedThan(naming) ? distances : naming;
      views.add(innerProducts(distances.square(), options));
    }
    int n = views.get(0).rows();
    int k = options.columns().orElse(Math.min(2, n - 1));
    if (k >= n) {
      throw new InvalidInputException(
          "k is %d, but %d samples span at most %d dimensions; lower k".formatted(k, n, n - 1));
    }
    Ridge.ignore(Model.Method.UMDS, options, notices);
    Problem problem = Problem.maximize(Problems.squaredCores(views)).columns(k);
    Result result =
        optimizer.solve(
            options.metric().map(problem::metric).orElse(problem), options.solverOptions());
    remarkOnCoordinates(views, result.point(), notices);
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    View view = View.of(naming.samples(), naming.named(), new double[n], ones, result.point());
    Model model = Model.of(Model.Method.UMDS, result.objective(), List.of(view));
    return Estimate.of(model, result, n, notices);
  }

  /** Returns −½ J (D ∘ D) J, where J centres; of norm 1 if standardized. */
  private static Matrix innerProducts(Matrix distances, FitSettings options) {
    Dense a = Storage.dense(distances.map(d -> -0.5 * d * d)).symmetrize();
    int n = a.rows;
    double[] means = new double[n];
    Arrays.setAll(means, i -> Storage.matrix(a.rows(i, i + 1)).sum() / n);
    double mean = Arrays.stream(means).sum() / n;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        a.increment(i, j, mean - (means[i] + means[j]));
      }
    }
    return Storage.matrix(options.standardize() ? a.scale(1 / a.norm()) : a);
  }

  /** The objective squares the inner products, so it cannot see their signs. */
  private static void remarkOnCoordinates(List<Matrix> views, Matrix p, List<String> notices) {
    List<String> empty = new ArrayList<>();
    List<String> imaginary = new ArrayList<>();
    List<Matrix> images = views.stream().map(a -> a.times(p).times(1 / a.norm())).toList();
    for (int j = 0; j < p.columns(); j++) {
      Matrix column = p.columns(j, j + 1);
      double variance = 0;
      for (Matrix image : images) {
        variance += column.dot(image.columns(j, j + 1)) / column.dot(column);
      }
      if (variance < NEGLIGIBLE) {
        (variance > -NEGLIGIBLE ? empty : imaginary).add(Integer.toString(j + 1));
      }
    }
    if (!empty.isEmpty()) {
      notices.add(
          "k is above the rank of the distances: coordinate %s has next to no variance, and is arbitrary; lower k"
              .formatted(Labels.some(empty)));
    }
    if (!imaginary.isEmpty()) {
      notices.add(
          "the distances are not Euclidean: coordinate %s has a negative variance, and should not be read as a position"
              .formatted(Labels.some(imaginary)));
    }
  }
}
