package org.stiefel.applications.blocks;

import java.util.List;
import java.util.OptionalDouble;
import org.stiefel.Approach;
import org.stiefel.Explanation;
import org.stiefel.Guarantee;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.matrix.Operand;

/** Maximizes tr(PᵀSP) over blocks of rows. */
public final class MaxBetSolver {
  private MaxBetSolver() {}

  /**
   * Solves it.
   *
   * @param whole the problem tr(PᵀSP) of a single block, which brings k, the metric and the sense
   */
  public static Result solve(
      Optimizer optimizer, Problem whole, Operand s, List<Integer> sizes, Options options) {
    Partition partition = new Partition(sizes, s.rows());
    if (partition.count() == 1) {
      return optimizer.solve(whole, options);
    }
    Deadline deadline = new Deadline(options);
    int k = check(optimizer, whole, partition, options, deadline);
    double sense = whole.isMinimization() ? -1 : 1;
    BlockProblem problem = partition.sum(s, sense, whole.metric().orElse(null), k, deadline);
    return new BlockAscent(optimizer, options, deadline).solve(problem, value -> sense * value);
  }

  /** Says what is and is not guaranteed. */
  public static Explanation explain(
      Optimizer optimizer, Problem whole, Operand s, List<Integer> sizes) {
    Partition partition = new Partition(sizes, s.rows());
    if (partition.count() == 1) {
      return optimizer.explain(whole);
    }
    Problem sized = whole.columns(whole.columns().orElse(1));
    check(optimizer, sized, partition, Options.defaults(), new Deadline(Options.defaults()));
    whole.metric().ifPresent(partition::metrics);
    return new Verdict(whole.isMinimization() ? "minimize" : "maximize", sizes);
  }

  /** Has the optimizer check the inputs and options, by a solve of no steps. Returns k. */
  private static int check(
      Optimizer optimizer, Problem whole, Partition blocks, Options options, Deadline deadline) {
    whole.columns().ifPresent(blocks::requireRoomFor);
    Options idle =
        deadline
            .impose(Options.defaults())
            .withSolver(options.solver())
            .withThreads(options.threads())
            .withMaxIterations(0);
    int k =
        optimizer.solve(whole, options.start().map(idle::withStart).orElse(idle)).point().columns();
    blocks.requireRoomFor(k);
    return k;
  }

  private record Verdict(String sense, List<Integer> sizes) implements Explanation {
    @Override
    public Guarantee guarantee(Approach approach) {
      return guarantee();
    }

    @Override
    public Guarantee guarantee() {
      return Criterion.SUM.guarantee();
    }

    @Override
    public OptionalDouble omega(Approach approach) {
      return OptionalDouble.empty();
    }

    @Override
    public String toString() {
      return """
      %s tr(PᵀSP), where the blocks of %s rows of P each have orthonormal columns

      Block i alone: tr(PᵢᵀAPᵢ + PᵢᵀD), with A = Sᵢᵢ and D = 2 Σ SᵢⱼPⱼ over j ≠ i.
      No guarantee: %s.
      """
          .formatted(sense, sizes, guarantee().reason());
    }
  }
}
