package org.stiefel.applications.blocks;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.stiefel.internal.Storage;
import org.stiefel.internal.kernel.Dense;
import org.stiefel.internal.kernel.Products;
import org.stiefel.internal.kernel.Svd;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;

/** A {@link Criterion} to maximize over blocks with k orthonormal columns each, in their frames. */
public final class BlockProblem {
  final Criterion criterion;
  final List<Block> blocks;
  final int k;

  /** P ↦ NP. */
  final UnaryOperator<Dense> coupling;

  /** Whether all is in dense matrices, which threads may share. */
  final boolean formed;

  /** The products of all runs, where one with the blocks' matrices together counts once. */
  final LongAdder products = new LongAdder();

  private final int[] tops;

  private BlockProblem(
      Criterion criterion,
      List<Block> blocks,
      int k,
      boolean formed,
      UnaryOperator<Dense> coupling) {
    this.criterion = criterion;
    this.blocks = blocks;
    this.k = k;
    this.coupling = coupling;
    this.formed = formed && blocks.stream().allMatch(block -> block.spectrum != null);
    tops = new int[blocks.size() + 1];
    for (int i = 0; i < blocks.size(); i++) {
      tops[i + 1] = tops[i] + blocks.get(i).order();
    }
  }

  /** Two blocks, with N = [0 C; Cᵀ 0]. */
  public static BlockProblem ofTwo(Criterion criterion, Block x, Block y, Matrix cross, int k) {
    Dense transposed = y.pull(x.pull(Storage.dense(cross)).transpose());
    Dense c = transposed.transpose();
    int n = c.rows;
    return new BlockProblem(
        criterion,
        List.of(x, y),
        k,
        true,
        p -> {
          Dense image = new Dense(p.rows, p.columns);
          Products.multiply(1, c, p.rows(n, p.rows), 0, image.rows(0, n));
          Products.multiply(1, transposed, p.rows(0, n), 0, image.rows(n, p.rows));
          return image;
        });
  }

  /** The problem tr(PᵀSP), where the blocks' own matrices are those on the diagonal of S. */
  static BlockProblem ofSum(Operand s, List<Block> blocks, int k) {
    BlockProblem apart =
        new BlockProblem(Criterion.SUM, blocks, k, false, UnaryOperator.identity());
    if (s instanceof Matrix dense) {
      Dense n = apart.pull(apart.pull(Storage.dense(dense)).transpose()).symmetrize();
      for (int i = 0; i < blocks.size(); i++) {
        apart.part(n, i).columns(apart.tops[i], apart.tops[i + 1]).clear();
      }
      return new BlockProblem(Criterion.SUM, blocks, k, true, n::times);
    }
    return new BlockProblem(
        Criterion.SUM,
        blocks,
        k,
        false,
        p -> apart.pull(Storage.dense(s.times(apart.leave(p)))).add(-1, apart.own(p)));
  }

  int rows() {
    return tops[blocks.size()];
  }

  /** A window on block i's rows. */
  Dense part(Dense x, int i) {
    return x.rows(tops[i], tops[i + 1]);
  }

  /** Stacks the blocks that {@code part} makes. */
  Dense stack(int columns, IntFunction<Dense> part) {
    Dense result = new Dense(rows(), columns);
    for (int i = 0; i < blocks.size(); i++) {
      part(result, i).set(part.apply(i));
    }
    return result;
  }

  /** Each block times its own matrix. */
  Dense own(Dense x) {
    products.increment();
    return stack(
        x.columns, i -> Storage.dense(blocks.get(i).own.times(Storage.matrix(part(x, i)))));
  }

  /** Each block times roughly the inverse root of its own matrix, which must be semidefinite. */
  Dense whiten(Dense x) {
    return stack(x.columns, i -> blocks.get(i).whiten(part(x, i)));
  }

  /** The nearest feasible point. */
  Dense polar(Dense x) {
    return stack(k, i -> Svd.polar(part(x, i)));
  }

  Dense enter(Matrix x) {
    return stack(k, i -> blocks.get(i).enter(x.rows(tops[i], tops[i + 1])));
  }

  Matrix leave(Dense z) {
    return Storage.matrix(stack(z.columns, i -> blocks.get(i).leave(part(z, i))));
  }

  private Dense pull(Dense x) {
    return stack(x.columns, i -> blocks.get(i).pull(part(x, i)));
  }
}
