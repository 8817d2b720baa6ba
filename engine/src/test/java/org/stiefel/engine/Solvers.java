package org.stiefel.engine;

import static com.google.inject.name.Names.named;

import com.google.inject.Module;
import java.util.function.Consumer;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.AscentStrategy;
import org.stiefel.solver.Tuning;
import org.stiefel.spi.SolverStrategy;

/** Solvers for tests, and engines that know them. */
final class Solvers {
  private Solvers() {}

  /** A solver from a lambda. */
  record Lambda(String name, boolean takesSeveralUnknowns, Consumer<Ascent> body)
      implements AscentStrategy {
    @Override
    public String description() {
      return "a solver under test";
    }

    @Override
    public void climb(Ascent ascent) {
      body.accept(ascent);
    }
  }

  /** Adds a solver, or replaces the one of its name. */
  static Module binding(SolverStrategy solver) {
    return binder ->
        binder.bind(SolverStrategy.class).annotatedWith(named(solver.name())).toInstance(solver);
  }

  static Module binding(Tuning tuning) {
    return binder -> binder.bind(Tuning.class).toInstance(tuning);
  }

  /** Solves a problem by this code alone. */
  static Result solve(Problem problem, Options options, Consumer<Ascent> body) {
    return Stiefel.load(binding(new Lambda("mine", true, body)))
        .solve(problem, options.withSolver("mine"));
  }
}
