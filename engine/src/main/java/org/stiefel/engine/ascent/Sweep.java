package org.stiefel.engine.ascent;

import java.util.Set;
import java.util.function.Predicate;
import org.stiefel.Options;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.model.Held;
import org.stiefel.engine.model.Point;

/** Improves each of several unknowns in turn, with the others held. */
public final class Sweep {
  /** An unknown's problem changes with the next one's step, so it is not worth solving in full. */
  private static final int STEPS = 4;

  private Sweep() {}

  /** What the history calls the sweeps of a solver. */
  static String nameFor(String solver) {
    return solver.equals(Setting.AUTO) ? "alternating" : "alternating-" + solver;
  }

  /** Sweeps until the monitor is satisfied or no unknown moves. Each sweep is one step. */
  static void repeat(Climb climb, Site site, String solver, Monitor monitor) {
    while (!monitor.isFinished()
        && once(site, monitor, own -> improve(climb, own, solver, monitor))) {
      monitor.step(site.point);
    }
  }

  /** Lets a solver take a few steps on one unknown, off the record. Returns whether it took any. */
  public static boolean improve(Climb climb, Site own, String solver, Monitor outer) {
    Monitor brief = new OffTheRecord(STEPS, outer);
    if (own.point.defect() > 0) {
      climb.nested(own, brief).handOver(solver);
    }
    return brief.steps() > 0;
  }

  /** Moves one unknown to a better mirror image, if it finds one. */
  public static boolean mirror(Climb climb, Site own, Monitor outer) {
    Site searching = own.at(own.point, own.preconditioner, Site.Role.WHOLE);
    return climb
        .nested(searching, new OffTheRecord(STEPS, outer))
        .tryMirrorImages(image -> image.handOver("nepv-locg"));
  }

  /**
   * Makes one sweep, and returns whether an unknown moved.
   *
   * @param improve moves the point of one unknown's site, and says whether it did
   */
  public static boolean once(Site site, Monitor monitor, Predicate<Site> improve) {
    // The user's start, preconditioner and budgets are those of all unknowns together.

    Options given = site.setting.options();
    Setting setting =
        site.setting.with(
            Options.defaults()
                .withSolver(given.solver())
                .withTolerance(given.tolerance())
                .withSeed(given.seed())
                .withThreads(given.threads()));
    boolean moved = false;
    for (int i = 0; i < site.unknowns() && !monitor.isInterrupted(); i++) {
      Held unknown = site.held().get(i);
      Point own = unknown.at(site.point);
      Analysis analysis = new Analysis(own.maximand.formula, Set.of());
      boolean aligned = align(own, analysis);
      if (improve.test(new Site(own, analysis, site.preconditionerOf(i), setting, Site.Role.BRIEF))
          || aligned) {
        unknown.update(site.point, own);
        moved = true;
      }
    }
    return moved;
  }

  /**
   * Turns an unknown to the others, if that gains. It may be a reflection, which no path leads to.
   */
  private static boolean align(Point own, Analysis analysis) {
    Point aligned = new Point(own.maximand);
    aligned.block().set(own.block());
    new Alignment(own.maximand, analysis.alignableGroups()).align(aligned.block(), own);
    aligned.block().multiply();
    boolean gains = aligned.evaluate().value() > own.value() + own.noise();
    if (gains) {
      own.swap(aligned);
    }
    return gains;
  }
}
