package org.stiefel.applications.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.internal.Named;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Structured;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;

/** The sizes of consecutive blocks of rows, and the blocks that they cut from a square matrix. */
public final class Partition {
  /** In a metric scaled to a unit diagonal, an entry below this is rounding. */
  private static final double ROUNDING = 1e-14;

  private final int[] tops;

  /** Cuts a matrix of this order; the sizes must be positive and add up to it. */
  public Partition(List<Integer> sizes, int order) {
    long sum = sizes.stream().mapToLong(Integer::longValue).sum();
    if (sum != order || sizes.stream().anyMatch(size -> size < 1)) {
      throw new InvalidInputException(
          "the blocks %s must be positive and add up to %d, the order of S, but add up to %d"
              .formatted(sizes, order, sum));
    }
    tops = new int[sizes.size() + 1];
    for (int i = 0; i < sizes.size(); i++) {
      tops[i + 1] = tops[i] + sizes.get(i);
    }
  }

  /** The number of blocks. */
  public int count() {
    return tops.length - 1;
  }

  /** Refuses a k that some block has too few rows for. */
  public void requireRoomFor(int k) {
    for (int i = 0; i < count(); i++) {
      if (k > size(i)) {
        throw new InvalidInputException(
            "k is %d, but block %d has only %d rows; lower k".formatted(k, i + 1, size(i)));
      }
    }
  }

  /** The problem tr(PᵀSP) times a sign, for a checked S and metric. */
  BlockProblem sum(
      Operand s, double sign, @Nullable SymmetricOperator metric, int k, Deadline deadline) {
    List<Matrix> metrics = metric == null ? null : metrics(metric);
    Operand bare = bare(s);
    List<Block.Source> blocks = new ArrayList<>();
    for (int i = 0; i < count(); i++) {
      Operand own = diagonalBlock(bare, i);
      Block.Source block =
          new Block.Source(own, diagonal(own), metrics == null ? null : metrics.get(i));
      blocks.add(sign == 1 ? block : block.scaled(sign));
    }
    return BlockProblem.ofSum(sign == 1 ? bare : Block.scaled(bare, sign), blocks, k, deadline);
  }

  /** The blocks of a metric, which must have nothing outside them. */
  public List<Matrix> metrics(SymmetricOperator metric) {
    Dense m = Storage.dense(bare(metric).toDense());
    double[] units = Arrays.stream(m.diagonal()).map(entry -> 1 / Math.sqrt(entry)).toArray();
    Dense unit = new Dense(m.rows, m.rows).combineRows(0, 1, units, m).scaleColumns(units);
    List<Matrix> blocks = new ArrayList<>();
    for (int i = 0; i < count(); i++) {
      if (unit.window(tops[i], 0, size(i), tops[i]).maxAbs() > ROUNDING) {
        throw new InvalidInputException(
            "the metric couples block %d to an earlier one, but each block has a constraint of its own; make it block diagonal"
                .formatted(i + 1));
      }
      blocks.add(Storage.matrix(m.window(tops[i], tops[i], size(i), size(i)).copy().symmetrize()));
    }
    return blocks;
  }

  private static @Nullable Matrix diagonal(Operand a) {
    if (a instanceof SparseMatrix sparse) {
      return Matrix.of(1, a.rows(), (i, j) -> sparse.get(j, j));
    }
    return a instanceof Matrix dense ? Matrix.of(1, a.rows(), (i, j) -> dense.get(j, j)) : null;
  }

  private int size(int i) {
    return tops[i + 1] - tops[i];
  }

  private Operand diagonalBlock(Operand s, int index) {
    int top = tops[index];
    int size = size(index);
    if (s instanceof Matrix dense) {
      return Storage.matrix(Storage.dense(dense).window(top, top, size, size).copy().symmetrize());
    }
    if (s instanceof SparseMatrix sparse) {
      Csr entries = Storage.csr(sparse);
      SparseMatrix.Builder block = SparseMatrix.builder(size, size);
      for (int i = 0; i < size; i++) {
        for (int e = entries.starts[top + i]; e < entries.starts[top + i + 1]; e++) {
          int j = entries.indices[e] - top;
          if (j >= 0 && j < size) {
            block.add(i, j, entries.values[e]);
          }
        }
      }
      return block.build();
    }
    return SymmetricOperator.of(
        size,
        x -> {
          Dense padded = new Dense(s.rows(), x.columns());
          padded.rows(top, top + size).set(Storage.dense(x));
          return s.times(Storage.matrix(padded)).rows(top, top + size);
        });
  }

  private static Operand bare(Operand operand) {
    if (operand instanceof Named named) {
      return bare(named.operand());
    }
    return operand instanceof Structured.Stored stored ? bare(stored.matrix()) : operand;
  }
}
