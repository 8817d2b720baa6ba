package org.stiefel.bench;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.MinimumDegree;
import org.ojalgo.matrix.decomposition.SparseQDLDL;
import org.ojalgo.matrix.store.R064CSC;
import org.stiefel.bench.Workload.Kind;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;

/** The counterpart of our sparse elimination: ojAlgo's MinimumDegree and SparseQDLDL. */
final class OjAlgoSparse {
  private OjAlgoSparse() {}

  /**
   * The call to time, for the matrix of a grid with this side. The factor has one form only, so the
   * {@code second} contender differs otherwise: it skips MinimumDegree, and solves on all threads.
   */
  static Supplier<?> call(Kind kind, boolean second, Csr a, int side, Dense b) {
    if (kind == Kind.SPARSE) {
      int[] natural = IntStream.range(0, a.rows).toArray();
      return () -> factor(second ? upper(a, natural) : reordered(upper(a, natural)));
    }
    // A dissection of the grid, free of charge, separates the factor's speed from the ordering's.
    int[] places = new int[a.rows];
    dissect(places, 0, 0, side, side, side, 1);
    R064CSC upper = upper(a, places);
    SparseQDLDL ldl = new SparseQDLDL();
    SparseQDLDL.EliminationTree tree = ldl.computeEliminationTree(upper);
    if (kind == Kind.SPARSE_FACTOR) {
      return () -> ldl.factor(upper, tree);
    }
    OjAlgo.require(ldl.factor(upper, tree));
    return () -> solve(ldl, places, b, second);
  }

  private static SparseQDLDL factor(R064CSC upper) {
    SparseQDLDL ldl = new SparseQDLDL();
    OjAlgo.require(ldl.factor(upper));
    return ldl;
  }

  private static R064CSC reordered(R064CSC upper) {
    MinimumDegree ordering = new MinimumDegree();
    ordering.approximate(upper);
    return ordering.permute(upper, null);
  }

  private static Dense solve(SparseQDLDL ldl, int[] places, Dense b, boolean parallel) {
    Dense transposed = b.transpose();
    IntStream columns = IntStream.range(0, b.columns);
    (parallel ? columns.parallel() : columns)
        .forEach(
            j -> {
              double[] x = new double[b.rows];
              for (int i = 0; i < x.length; i++) {
                x[places[i]] = transposed.get(j, i);
              }
              ldl.ftran(x);
              for (int i = 0; i < x.length; i++) {
                transposed.set(j, i, x[places[i]]);
              }
            });
    return transposed.transpose();
  }

  /** The upper triangle by columns, with row i moved to {@code places[i]}. */
  private static R064CSC upper(Csr a, int[] places) {
    int[] rowAt = new int[a.rows];
    for (int i = 0; i < a.rows; i++) {
      rowAt[places[i]] = i;
    }
    int[] starts = new int[a.rows + 1];
    int[] indices = new int[(a.entries() + a.rows) / 2];
    double[] values = new double[indices.length];
    int count = 0;
    for (int j = 0; j < a.rows; j++) {
      for (int p = a.starts[rowAt[j]]; p < a.starts[rowAt[j] + 1]; p++) {
        if (places[a.indices[p]] <= j) {
          indices[count] = places[a.indices[p]];
          values[count++] = a.values[p];
        }
      }
      starts[j + 1] = count;
    }
    return new R064CSC(a.rows, a.rows, values, indices, starts);
  }

  /**
   * Numbers a rectangle of the grid from {@code next} on: both halves, then the line between them.
   * Its points are {@code corner + i * down + j * along}. Returns the next free number.
   */
  private static int dissect(
      int[] places, int next, int corner, int height, int width, int down, int along) {
    if (height == 0 || width == 0) {
      return next;
    }
    if (height < width) {
      return dissect(places, next, corner, /* height= */ width, /* width= */ height, along, down);
    }
    int half = height / 2;
    int free = dissect(places, next, corner, half, width, down, along);
    free = dissect(places, free, corner + (half + 1) * down, height - half - 1, width, down, along);
    for (int j = 0; j < width; j++) {
      places[corner + half * down + j * along] = free++;
    }
    return free;
  }
}
