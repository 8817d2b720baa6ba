package org.stiefel.kernel;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ojalgo.matrix.store.R064Store;

/** Builds symmetric sparse matrices for tests. */
final class Patterns {
  private final int order;
  private final IntStream.Builder rows = IntStream.builder();
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();

  Patterns(int order) {
    this.order = order;
  }

  Patterns oneSided(int i, int j, double value) {
    rows.add(i);
    columns.add(j);
    values.add(value);
    return this;
  }

  Patterns add(int i, int j, double value) {
    oneSided(i, j, value);
    return i == j ? this : oneSided(j, i, value);
  }

  /** Adds a semidefinite term that joins i and j. */
  Patterns spring(int i, int j, double stiffness) {
    return i == j ? this : add(i, i, stiffness).add(j, j, stiffness).add(i, j, -stiffness);
  }

  Patterns shift(double value) {
    for (int i = 0; i < order; i++) {
      add(i, i, value);
    }
    return this;
  }

  Csr build() {
    int[] row = rows.build().toArray();
    return Csr.assemble(
        order, order, row.length, row, columns.build().toArray(), values.build().toArray());
  }

  static R064Store toOjAlgo(Dense a) {
    return R064Store.wrap(a.transpose().data, a.rows);
  }

  /** The Dirichlet Laplacian on a grid with these sides. */
  static Patterns grid(int... sides) {
    int n = Arrays.stream(sides).reduce(1, Math::multiplyExact);
    Patterns grid = new Patterns(n).shift(2.0 * sides.length);
    int step = 1;
    for (int side : sides) {
      for (int i = 0; i < n; i++) {
        if (i / step % side > 0) {
          grid.add(i, i - step, -1);
        }
      }
      step *= side;
    }
    return grid;
  }

  /** Its eigenvalues in closed form, ascending. */
  static double[] gridSpectrum(int... sides) {
    DoubleStream sums = DoubleStream.of(0);
    for (int side : sides) {
      sums =
          sums.flatMap(
              sum ->
                  IntStream.rangeClosed(1, side)
                      .mapToDouble(j -> 2 * Math.sin(Math.PI * j / (2 * side + 2)))
                      .map(root -> sum + root * root));
    }
    return sums.sorted().toArray();
  }

  /** The identity plus random springs; a {@code skew} above 1 makes the first vertices hubs. */
  static Patterns random(int n, int edges, double skew, SplittableRandom random) {
    Patterns graph = new Patterns(n).shift(1);
    for (int e = 0; e < edges; e++) {
      int i = (int) (n * Math.pow(random.nextDouble(), skew));
      graph.spring(i, random.nextInt(n), 0.5 + random.nextDouble());
    }
    return graph;
  }

  /** DAD, for a diagonal D. */
  static Csr scaled(Csr a, double[] factors) {
    double[] values = a.values.clone();
    for (int i = 0; i < a.rows; i++) {
      for (int e = a.starts[i]; e < a.starts[i + 1]; e++) {
        values[e] *= factors[i] * factors[a.indices[e]];
      }
    }
    return new Csr(a.rows, a.rows, a.starts, a.indices, values);
  }
}
