package org.stiefel.applications.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.applications.FitOptions;
import org.stiefel.applications.Umds;
import org.stiefel.applications.statistics.Labels;
import org.stiefel.data.Model;
import org.stiefel.data.Table;
import org.stiefel.data.View;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Text;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.matrix.Matrix;

/** Uniform multidimensional scaling of distance matrices. */
public final class Embedding {
  /** Errors up to this share of the largest distance are those of printing the numbers. */
  private static final double PRINTING = 1e-6;

  /** A direction with less than this share of the views' norm has none of their variance. */
  private static final double NEGLIGIBLE = 1e-6;

  private Embedding() {}

  /** Embeds the samples that the rows and the columns of each table stand for. */
  public static Estimate fit(Optimizer optimizer, List<Table> tables, FitOptions options) {
    if (tables.isEmpty()) {
      throw new InvalidInputException("umds needs at least one matrix of distances");
    }
    Table naming = tables.stream().filter(Table::hasHeader).findFirst().orElse(tables.get(0));
    int n = naming.columns().size();
    List<String> notices = new ArrayList<>();
    List<Matrix> views = new ArrayList<>();
    for (Table table : tables) {
      requireSameSamples(naming, table);
      Dense view = innerProducts(table);
      views.add(Storage.matrix(options.standardize() ? view.scale(1 / view.norm()) : view));
      notices.addAll(table.notices());
    }
    int k = options.columns().orElse(Math.min(2, n - 1));
    if (k >= n) {
      throw new InvalidInputException(
          "k is %d, but %d samples span at most %d dimensions; lower k".formatted(k, n, n - 1));
    }
    Ridge.ignore(Model.Method.UMDS, options, notices);
    Problem problem = Umds.problem(views, k);
    Result result =
        optimizer.solve(
            options.metric().map(problem::metric).orElse(problem), options.solverOptions());
    remarkOnCoordinates(views, result.point(), notices);
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    View view = View.of(naming.columns(), naming.hasHeader(), new double[n], ones, result.point());
    Model model = Model.of(Model.Method.UMDS, result.objective(), List.of(view));
    return Estimate.of(model, result, n, notices);
  }

  private static void requireSameSamples(Table first, Table other) {
    if (first.columns().size() != other.columns().size()) {
      throw new InvalidInputException(
          "%s has %d samples, but %s has %d; all must be distances among the same samples"
              .formatted(
                  first.name(), first.columns().size(), other.name(), other.columns().size()));
    }
    if (other.hasHeader()
        && !first.columns().equals(other.columns())
        && Set.copyOf(first.columns()).equals(Set.copyOf(other.columns()))) {
      throw new InvalidInputException(
          "%s and %s list the samples in different orders; sort their rows and columns alike"
              .formatted(first.name(), other.name()));
    }
  }

  /** Returns −½ J (D ∘ D) J, where J centres. */
  private static Dense innerProducts(Table table) {
    Matrix distances = table.toMatrix();
    requireDistances(table.name(), Storage.dense(distances));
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
    return a;
  }

  private static void requireDistances(String name, Dense d) {
    if (d.rows != d.columns) {
      throw new InvalidInputException(
          "%s is %s, but a matrix of distances is square, with a row and a column for each sample"
              .formatted(name, d.shape()));
    }
    double largest = d.maxAbs();
    if (!(largest > 1e-70 && largest < 1e70)) {
      throw new InvalidInputException(
          "%s: the largest distance is %s, but must lie between 1e-70 and 1e70; leave the matrix out, or scale it"
              .formatted(name, Text.number(largest)));
    }
    double slack = PRINTING * largest;
    for (int i = 0; i < d.rows; i++) {
      if (Math.abs(d.get(i, i)) > slack) {
        throw flaw(
            name, d, i, i, "a sample's distance from itself is 0; convert similarities first");
      }
      for (int j = 0; j < i; j++) {
        if (d.get(i, j) < -slack) {
          throw flaw(name, d, i, j, "a distance cannot be negative");
        }
        if (Math.abs(d.get(i, j) - d.get(j, i)) > slack) {
          String mirror = Text.number(d.get(j, i));
          throw flaw(name, d, i, j, "its mirror image holds " + mirror + "; make it symmetric");
        }
      }
    }
  }

  private static InvalidInputException flaw(String name, Dense d, int i, int j, String why) {
    return new InvalidInputException(
        "%s: row %d, column %d holds %s, but %s"
            .formatted(name, i + 1, j + 1, Text.number(d.get(i, j)), why));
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
