package org.stiefel.engine.precondition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Buffers;
import org.stiefel.engine.linear.Lanczos;
import org.stiefel.engine.model.Model;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Selection;
import org.stiefel.internal.kernel.Cholesky;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Parallel;

/**
 * (σI − H′)⁻¹ for each class of columns, by a dense Cholesky factorization with σ just above the
 * spectrum. The factorization costs as much as n/6k block products, and then a few dozen steps do
 * what hundreds would.
 */
final class ShiftAndInvert implements BlockMap {
  private static final int LANCZOS_STEPS = 28;
  private static final int ATTEMPTS = 4;

  private final List<int[]> classes = new ArrayList<>();
  private final List<Cholesky> factors = new ArrayList<>();
  private final Buffers buffers = new Buffers(1);

  private ShiftAndInvert() {}

  /** The cost of building it, in dense multiply-adds. */
  static double cost(Model model) {
    double n = model.space.n;
    return ColumnClass.partition(model).size() * n * n * (n / 5 + 10 * LANCZOS_STEPS);
  }

  /** Factors at a point; empty if no shift is found, or the factors would crowd the heap. */
  static Optional<ShiftAndInvert> at(Point point) {
    int n = point.model.space.n;
    List<ColumnClass> classes = ColumnClass.at(point);
    if (8.0 * n * n * (classes.size() + 2 * point.model.space.operators().size())
        > 0.6 * Runtime.getRuntime().maxMemory()) {
      return Optional.empty();
    }
    ShiftAndInvert result = new ShiftAndInvert();
    for (ColumnClass columns : classes) {
      Optional<Cholesky> factor = factor(columns);
      if (factor.isEmpty()) {
        return Optional.empty();
      }
      result.classes.add(columns.columns);
      result.factors.add(factor.get());
    }
    return Optional.of(result);
  }

  private static Optional<Cholesky> factor(ColumnClass h) {
    int n = h.order();

    Dense start =
        Dense.random(n, 1, new SplittableRandom(10)).combine(1 / Math.sqrt(n), 1, h.weakest);
    Lanczos lanczos = new Lanczos(h, BlockMap.IDENTITY, start);
    // Fresh memory comes slowly and on one thread, so the estimate is made meanwhile.
    Dense[] matrix = new Dense[1];
    Parallel.forEach(
        2,
        (long) n * n,
        part -> {
          if (part == 0) {
            matrix[0] = new Dense(n, n);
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
                h.uncertainty + 1e-12 * width)
            + 0.05 * (h.mean - h.least);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++, margin *= 4) {
      Dense fresh = h.negated(matrix[0]);
      Optional<Cholesky> factor =
          Cholesky.overwrite(fresh.addDiagonal(Math.max(h.least, ritz.high()) + margin));
      if (factor.isPresent()) {
        return factor;
      }
    }
    return Optional.empty();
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
      Dense part = Selection.columns(x, columns, buffers.get(0, x.rows, columns.length));
      Selection.addToColumns(1, factors.get(c).solve(part), columns, y);
    }
  }
}
