package org.stiefel.engine.ascent;

import java.util.function.Function;
import org.stiefel.Options;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.solver.AscentStrategy;
import org.stiefel.solver.Tuning;
import org.stiefel.spi.SolverStrategy;

/**
 * What every climb of one solve is given.
 *
 * @param solvers finds a registered solver by its name
 * @param factoring says which factorizations the solve may make
 */
public record Setting(
    Options options, Tuning tuning, Function<String, SolverStrategy> solvers, Factoring factoring) {
  /** The solver that the engine uses for steps of its own. */
  public static final String AUTO = "auto";

  public Setting with(Options other) {
    return new Setting(other, tuning, solvers, factoring);
  }

  /** Whether the solver of this name can move several unknowns at once. */
  public boolean takesSeveralUnknowns(String solver) {
    return solvers.apply(solver) instanceof AscentStrategy strategy
        && Plugins.call("the solver " + solver, strategy::takesSeveralUnknowns);
  }
}
