package org.stiefel.engine.precondition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Lanczos;
import org.stiefel.engine.linear.Pencil;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Elimination;
import org.stiefel.kernel.Factor;
import org.stiefel.kernel.Parallel;

/**
 * (σM − H′)⁻¹ for each class of columns, by a dense or sparse factorization with σ just above the
 * spectrum. Then a few dozen steps do what hundreds would, or what no number would on a stiff
 * problem.
 */
final class ShiftAndInvert implements BlockMap {
  private static final int LANCZOS_STEPS = 28;

  /** Each failed shift multiplies the margin by this. */
  private static final double GROWTH = 4;

  private static final int ATTEMPTS = 8;

  /** The share of its diagonal that makes a singular semidefinite matrix safe to factor. */
  private static final double REGULARIZATION = 16 * Math.ulp(1.0);

  /** The share of the spread of Λ that keeps one shift useful for all its columns. */
  private static final double SPREAD_SHARE = 0.05;

  /** The share of the spectrum's width that keeps a shift clear of the factor's rounding. */
  private static final double LEAST_MARGIN = 1e-12;

  /** A product with one column is bound by memory, and this many times slower for each entry. */
  private static final int COLUMN_SLOWDOWN = 10;

  private final List<int[]> classes = new ArrayList<>();
  private final List<Factor> factors = new ArrayList<>();
  private final Buffers buffers = new Buffers(1);

  private ShiftAndInvert() {}

  /** The cost of building it densely, in multiply-adds. */
  static double cost(double n, int classes) {
    return classes * n * n * (n / 5 + COLUMN_SLOWDOWN * LANCZOS_STEPS);
  }

  /**
   * Factors at a point; empty if no shift is found.
   *
   * @param elimination that of the operators and the metric, if they are sparse
   */
  static Optional<ShiftAndInvert> at(Point point, @Nullable Elimination elimination) {
    Space space = point.maximand.space;
    List<ColumnClass> classes = ColumnClass.at(point);

    ShiftAndInvert result = new ShiftAndInvert();
    for (ColumnClass h : classes) {
      Optional<Factor> factor;
      if (elimination != null) {
        factor = byResidual(point, h, h.pencil(elimination));
      } else if (space.metric != null || point.isSteep()) {
        factor = byResidual(point, h, h.pencil(space.square()));
      } else {
        factor = byLanczos(h);
      }
      if (factor.isEmpty()) {
        return Optional.empty();
      }
      result.classes.add(h.columns);
      result.factors.add(factor.get());
    }
    return Optional.of(result);
  }

  /** Where Lanczos cannot resolve the edge of the spectrum, it lies about a residual above μ. */
  private static Optional<Factor> byResidual(Point point, ColumnClass h, Pencil pencil) {
    Stiffness stiffness = new Stiffness(point);
    int weakest = point.maximand.k - 1;
    double mean =
        Arrays.stream(stiffness.multiplier.values, stiffness.dominantColumns(), weakest + 1)
            .average()
            .orElseThrow();
    double margin =
        stiffness.residuals(point)[weakest]
            + REGULARIZATION * stiffness.ofColumns[weakest]
            + Math.min(
                SPREAD_SHARE * Math.max(0, Math.min(mean, h.mean) - h.least), Math.abs(h.least));
    return search(h, pencil, h.least, margin);
  }

  private static Optional<Factor> byLanczos(ColumnClass h) {
    int n = h.order();
    Dense start =
        h.field().random(n, 1, new SplittableRandom(10)).combine(1 / Math.sqrt(n), 1, h.weakest);
    Lanczos lanczos = new Lanczos(h, BlockMap.IDENTITY, start);
    // Fresh memory comes slowly and on one thread, so the estimate is made meanwhile.
    Dense[] matrix = new Dense[1];
    Parallel.forEach(
        2,
        (long) n * n,
        part -> {
          if (part == 0) {
            matrix[0] = h.field().zeros(n, n);
          } else {
            lanczos.run(LANCZOS_STEPS, ritz -> false);
          }
        });
    Lanczos.Ritz ritz = lanczos.ritz();
    // After m steps the edge of a crowded spectrum is still a few times width / m² away. A shift
    // that is too low wastes a factorization, and one that is a little high costs a step or two.
    double width = ritz.high() - ritz.low();
    double margin =
        Math.max(
                Math.min(ritz.highError(), 3 * width / (LANCZOS_STEPS * LANCZOS_STEPS)),
                h.uncertainty + LEAST_MARGIN * width)
            + SPREAD_SHARE * (h.mean - h.least);
    return search(h, h.pencil(matrix[0]), Math.max(h.least, ritz.high()), margin);
  }

  /**
   * The factor at the first shift above {@code edge} that is definite. The eigenvalues of a
   * stiffness matrix or a covariance crowd toward 0, so no higher shift is tried before that one.
   */
  private static Optional<Factor> search(ColumnClass h, Pencil pencil, double edge, double first) {
    boolean zeroUntried = edge < 0 && h.mayBeNegative();
    Optional<Factor> factor = Optional.empty();
    double margin = first;
    for (int attempt = 0; attempt < ATTEMPTS && factor.isEmpty(); attempt++) {
      if (zeroUntried && edge + GROWTH * margin >= 0) {
        zeroUntried = false;
        factor = pencil.definiteAt(Math.ulp(edge), REGULARIZATION);
      } else {
        factor = pencil.definiteAt(edge + margin, 0);
        margin *= GROWTH;
      }
    }
    return factor;
  }

  /** The same map for any block, if all columns share one factor. */
  Optional<BlockMap> ifUniform() {
    return classes.size() == 1 ? Optional.of(this) : Optional.empty();
  }

  /** The inverse that serves the class of this column, for blocks of any width. */
  BlockMap ofColumn(int column) {
    int index =
        IntStream.range(0, classes.size())
            .filter(c -> Arrays.binarySearch(classes.get(c), column) >= 0)
            .findFirst()
            .orElseThrow();
    return (x, y) -> factors.get(index).solve(y.set(x));
  }

  @Override
  public void apply(Dense x, Dense y) {
    if (classes.size() == 1) {
      factors.get(0).solve(y.set(x));
      return;
    }
    y.clear();
    for (int c = 0; c < classes.size(); c++) {
      int[] columns = classes.get(c);
      Dense part = Indexing.columns(x, columns, buffers.get(0, x.rows, columns.length, x.field()));
      Indexing.addToColumns(1, factors.get(c).solve(part), columns, y);
    }
  }
}
