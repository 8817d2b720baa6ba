package org.stiefel.applications.blocks;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;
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

  /** What is added to the criterion; it includes the blocks' shifts. */
  final double constant;

  /** Whether time ran out before the frames were found, so that no step may be taken. */
  final boolean hurried;

  /** The products of all runs, where one with the blocks' matrices together counts once. */
  final LongAdder products = new LongAdder();

  private final int[] tops;

  /**
   * Puts the blocks into their frames.
   *
   * @param formed whether the coupling is a dense matrix
   * @param coupling makes P ↦ NP from this problem, whose blocks are ready by then
   */
  private BlockProblem(
      Criterion criterion,
      List<Block.Source> sources,
      int k,
      double constant,
      boolean formed,
      boolean hurried,
      Function<BlockProblem, UnaryOperator<Dense>> coupling) {
    this.criterion = criterion;
    this.k = k;
    this.hurried = hurried;
    blocks =
        sources.stream()
            .map(s -> hurried ? Block.unframed(s, criterion) : Block.of(s, criterion))
            .toList();
    this.formed = formed && blocks.stream().allMatch(Block::hasFrame);
    this.constant = constant + k * blocks.stream().mapToDouble(block -> block.shift).sum();
    tops = new int[blocks.size() + 1];
    for (int i = 0; i < blocks.size(); i++) {
      tops[i + 1] = tops[i] + blocks.get(i).order();
    }
    this.coupling = coupling.apply(this);
  }

  /** Two blocks, with N = [0 C; Cᵀ 0], and a constant to add to the criterion. */
  public static BlockProblem ofTwo(
      Criterion criterion,
      List<Block.Source> blocks,
      Matrix cross,
      double constant,
      int k,
      Deadline deadline) {
    Function<Boolean, BlockProblem> problem =
        hurried ->
            new BlockProblem(criterion, blocks, k, constant, true, hurried, p -> p.across(cross));
    return deadline.prepare(() -> problem.apply(false), () -> problem.apply(true));
  }

  /** The problem tr(PᵀSP), where the blocks' own matrices are those on the diagonal of S. */
  static BlockProblem ofSum(Operand s, List<Block.Source> blocks, int k, Deadline deadline) {
    Function<Boolean, BlockProblem> problem =
        hurried ->
            new BlockProblem(
                Criterion.SUM, blocks, k, 0, s instanceof Matrix, hurried, p -> p.offDiagonal(s));
    return deadline.prepare(() -> problem.apply(false), () -> problem.apply(true));
  }

  private UnaryOperator<Dense> across(Matrix cross) {
    Dense transposed =
        blocks.get(1).pullWide(blocks.get(0).pullWide(Storage.dense(cross)).transpose());
    Dense c = transposed.transpose();
    return p -> {
      Dense image = new Dense(p.rows, p.columns);
      Products.multiply(1, c, part(p, 1), 0, part(image, 0));
      Products.multiply(1, transposed, part(p, 0), 0, part(image, 1));
      return image;
    };
  }

  private UnaryOperator<Dense> offDiagonal(Operand s) {
    if (s instanceof Matrix dense) {
      Dense n = pullWide(pullWide(Storage.dense(dense)).transpose()).symmetrize();
      for (int i = 0; i < blocks.size(); i++) {
        part(n, i).columns(tops[i], tops[i + 1]).clear();
      }
      return n::times;
    }
    return p -> {
      Dense whole = Storage.dense(s.times(leave(p)));
      return stack(
          p.columns,
          i -> {
            Block block = blocks.get(i);
            Dense own = Storage.dense(block.own.times(Storage.matrix(part(p, i))));
            return block.pull(part(whole, i)).copy().add(-block.shift, part(p, i)).add(-1, own);
          });
    };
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

  /** For a correlation, each block times roughly the inverse root of its own matrix. */
  Dense inUnits(Dense x) {
    return criterion == Criterion.SUM ? x : stack(x.columns, i -> blocks.get(i).whiten(part(x, i)));
  }

  /** The nearest feasible point. */
  Dense polar(Dense x) {
    return stack(k, i -> blocks.get(i).polar(part(x, i)));
  }

  Dense enter(Matrix x) {
    return stack(k, i -> blocks.get(i).enter(x.rows(tops[i], tops[i + 1])));
  }

  Matrix leave(Dense z) {
    return Storage.matrix(stack(z.columns, i -> blocks.get(i).leave(part(z, i))));
  }

  private Dense pullWide(Dense x) {
    return stack(x.columns, i -> blocks.get(i).pullWide(part(x, i)));
  }
}
