package org.stiefel.applications;

import java.util.List;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.applications.estimate.BlockTraces;
import org.stiefel.applications.problem.Letters;
import org.stiefel.matrix.Operand;

/** MAXBET: the rotations of several sets of variables that make them agree best. */
public final class MaxBet {
  private MaxBet() {}

  /**
   * Maximizes tr(PᵀSP), where each block of rows of P has k orthonormal columns. The optimizer
   * improves the blocks in turn, and then together. The objective never falls, but there may be
   * better maxima; use restarts.
   *
   * @param blocks the number of rows in each block, from the top
   */
  public static Result solve(
      Optimizer optimizer, Operand s, List<Integer> blocks, int k, Options options) {
    return BlockTraces.solve(optimizer, Sep.problem(Letters.as("S", s), k), blocks, options);
  }
}
