package org.stiefel.engine.run;

import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.ascent.Climb;
import org.stiefel.engine.ascent.Monitor;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.ascent.Site;
import org.stiefel.engine.ascent.Sweep;
import org.stiefel.engine.certify.StiffRows;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Interruption;

/**
 * A second look at a converged point of several unknowns. With the others held, one of them may
 * gain by a long step, where no short step of all does: by another alignment, a mirror image, or a
 * way out of stiff rows.
 */
final class Leap {
  /** A leap must gain this many times the rounding of the value. */
  private static final double CLEAR_GAIN = 100;

  private Leap() {}

  /** Moves to a clearly better point if one more sweep finds one. One unknown never does. */
  static boolean improve(Site site, Setting setting, Monitor run) {
    try {
      return site.unknowns() > 1 && leap(site, setting, run);
    } catch (Interruption.Stopped outOfTime) {
      return false;
    }
  }

  private static boolean leap(Site site, Setting setting, Monitor run) {
    Point point = site.point;
    Site trial =
        new Site(
            Point.accepted(point.maximand).adopt(point),
            site.analysis,
            site.preconditioner,
            setting);
    double share = Judge.accuracy(setting.options().tolerance()) / 2;
    Climb climb = new Climb(trial, run);
    Sweep.once(
        trial,
        run,
        own -> {
          boolean moved =
              StiffRows.at(own.point, own.analysis)
                  .filter(rows -> rows.leave(share, false))
                  .isPresent();
          moved |= Sweep.improve(climb, own, Setting.AUTO, run);
          return (setting.tuning().auto().mirrorSearches() > 0 && Sweep.mirror(climb, own, run))
              || moved;
        });
    // Half of what the way out of stiff rows aims at, and so well within the accuracy promised.
    boolean better =
        trial.point.value()
            > point.value()
                + share / 2 * point.maximand.span(point.value())
                + CLEAR_GAIN * point.noise();
    if (better) {
      point.swap(trial.point);
    }
    return better;
  }
}
