package org.stiefel.engine.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.ascent.Site;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.model.Held;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.Preconditioner;
import org.stiefel.engine.precondition.Preconditioning;
import org.stiefel.engine.precondition.ProductPreconditioner;

/** Gives the start of a run its preconditioner. */
final class Sites {
  private Sites() {}

  /**
   * The site of a start.
   *
   * @param supplied the user's preconditioner in the start's coordinates; only one unknown uses it
   * @param error how far from accurate the run is, at its latest point
   */
  static Site of(
      Point start,
      Analysis analysis,
      Setting setting,
      @Nullable BlockMap supplied,
      ToDoubleFunction<Point> error) {
    if (!start.maximand.space.hasSeveralUnknowns()) {
      return new Site(
          start, analysis, preconditioning(start, analysis, setting, supplied, error), setting);
    }
    List<Preconditioner> parts = new ArrayList<>();
    for (Held unknown : Held.each(start.maximand)) {
      Point own = unknown.at(start);
      parts.add(
          preconditioning(
              own, Analysis.withoutProofs(own.maximand.formula), setting, null, Point::residual));
    }
    return new Site(start, analysis, new ProductPreconditioner(start.maximand, parts), setting);
  }

  private static Preconditioner preconditioning(
      Point start,
      Analysis analysis,
      Setting setting,
      @Nullable BlockMap supplied,
      ToDoubleFunction<Point> error) {
    return new Preconditioning(
        analysis,
        start.maximand.space,
        supplied,
        setting.factoring(),
        setting.options().tolerance(),
        error);
  }
}
