package org.stiefel.engine.run;

import org.jspecify.annotations.Nullable;
import org.stiefel.Guarantee;
import org.stiefel.Options;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.formula.Vocabulary;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.notation.Lowered;
import org.stiefel.engine.solvers.Alternating;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.AscentStrategy;
import org.stiefel.spi.SolverStrategy;

/**
 * What all runs of one solve share.
 *
 * @param lowered the problem in atoms and composers, with its unknowns
 * @param written the analysis of the objective as the user wrote it
 * @param analysis that of what the solvers see: the same, without monotone functions around it
 * @param original if both of those are the expansion of a sum of squares, that sum itself
 */
record Task(
    Lowered lowered,
    Analysis written,
    Analysis analysis,
    Coordinates coordinates,
    Setting setting,
    Budget budget,
    @Nullable Original original,
    Vocabulary vocabulary) {
  Options options() {
    return setting.options();
  }

  Task with(Options other) {
    return new Task(
        lowered, written, analysis, coordinates, setting.with(other), budget, original, vocabulary);
  }

  /** Whether the optimum may lie on a kink. */
  boolean hasKinks() {
    return lowered.kinks() != null;
  }

  /** The plan whose guarantee the chosen strategy has. */
  Plan plan() {
    return plan(analysis);
  }

  /** What the chosen strategy promises for the objective as the user wrote it. */
  Guarantee guarantee() {
    return KinkedRun.guarantee(lowered).orElseGet(() -> plan(written).guarantee());
  }

  private Plan plan(Analysis of) {
    SolverStrategy strategy = setting.solvers().apply(options().solver());
    return Plugins.call("the solver " + options().solver(), strategy::approach)
        .map(of::plan)
        .orElseGet(of::preferredPlan);
  }

  /** Lets the chosen solver climb. A solver of one unknown needs another to join several. */
  void climb(Ascent ascent) {
    String chosen = options().solver();
    if (!analysis.formula().hasSeveralUnknowns() || setting.takesSeveralUnknowns(chosen)) {
      ascent.handOver(chosen);
      return;
    }
    // A plugin may have this name for a solver of one unknown.
    AscentStrategy builtIn = new Alternating();
    if (setting.takesSeveralUnknowns(builtIn.name())) {
      ascent.handOver(builtIn.name());
    } else {
      ascent.handOverTo(builtIn);
    }
  }
}
