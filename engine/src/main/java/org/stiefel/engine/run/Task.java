package org.stiefel.engine.run;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.stiefel.Options;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.spi.SolverStrategy;

/** What all runs of one solve share. */
record Task(
    Analysis analysis,
    Coordinates coordinates,
    Options options,
    Budget budget,
    Function<String, SolverStrategy> solvers,
    @Nullable Original original) {

  Task with(Options other) {
    return new Task(analysis, coordinates, other, budget, solvers, original);
  }

  /** The plan whose guarantee the chosen strategy has. */
  Plan plan() {
    return plan(analysis);
  }

  /** The same, in the analysis of another form of the objective. */
  Plan plan(Analysis of) {
    SolverStrategy strategy = solvers.apply(options.solver());
    return Plugins.call("the solver " + options.solver(), strategy::approach)
        .map(of::plan)
        .orElseGet(of::preferredPlan);
  }

  /** The user's preconditioner, in the coordinates of the solve. */
  @Nullable BlockMap preconditioner() {
    return options.preconditioner().map(coordinates::preconditioner).orElse(null);
  }
}
