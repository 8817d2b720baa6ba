package org.stiefel.applications.named;

import java.util.List;
import java.util.stream.Stream;
import org.stiefel.Explanation;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.applications.Sep;
import org.stiefel.applications.estimate.BlockTraces;
import org.stiefel.internal.Text;

/** See {@link MaxBet}. Its {@link #problem} is that of one block; only {@link #solve} cuts it. */
public final class MaxBetProvider extends NamedProblem {
  public MaxBetProvider() {
    super("maxbet", "S blocks=n1,n2,...", "tr(P'SP), where each block of rows of P is orthonormal");
  }

  @Override
  List<String> required(Inputs inputs) {
    return List.of("S", "blocks");
  }

  @Override
  Problem build(Inputs inputs) {
    return Problem.maximize(Sep.objective(inputs.matrix("S").named("S")));
  }

  @Override
  public Result solve(Optimizer optimizer, Problem problem, Inputs inputs, Options options) {
    return BlockTraces.solve(optimizer, problem, sizes(inputs), options);
  }

  @Override
  public Explanation explain(Optimizer optimizer, Problem problem, Inputs inputs) {
    return optimizer.explain(
        BlockTraces.cut(problem.columns(problem.columns().orElse(1)), sizes(inputs)));
  }

  private static List<Integer> sizes(Inputs inputs) {
    String list =
        inputs.isNumber("blocks") ? Text.number(inputs.number("blocks")) : inputs.word("blocks");
    try {
      return Stream.of(list.split(",", -1)).map(size -> Integer.valueOf(size.strip())).toList();
    } catch (NumberFormatException e) {
      throw new InvalidInputException(
          "blocks is '" + list + "', but must list whole numbers of rows, as in blocks=2,3", e);
    }
  }
}
