package org.stiefel.engine.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.ascent.Site;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Held;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.precondition.FactorPolicy;
import org.stiefel.engine.precondition.Preconditioner;
import org.stiefel.engine.precondition.Preconditioning;
import org.stiefel.engine.precondition.ProductPreconditioner;
import org.stiefel.kernel.Dense;
import org.stiefel.solver.Tuning;

/** Gives the start of a run its preconditioner. */
final class Sites {
  private Sites() {}

  /**
   * The site of a start.
   *
   * @param supplied the user's preconditioner in the start's coordinates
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
    Space space = start.maximand.space;
    for (Held held : Held.each(start.maximand)) {
      Unknown unknown = space.unknowns.get(parts.size());
      BlockMap part =
          supplied == null || isDense(space, unknown) ? null : partOf(supplied, unknown, space.n);
      Point own = held.at(start);
      parts.add(
          preconditioning(
              own, Analysis.withoutProofs(own.maximand.formula), setting, part, Point::residual));
    }
    return new Site(start, analysis, new ProductPreconditioner(start.maximand, parts), setting);
  }

  /** Whether the user's preconditioner is used. Of several unknowns, the dense have better ones. */
  static boolean usesSupplied(Space space) {
    return !space.hasSeveralUnknowns()
        || !space.unknowns.stream().allMatch(unknown -> isDense(space, unknown));
  }

  private static boolean isDense(Space space, Unknown unknown) {
    return space.operatorsOf(unknown).stream().allMatch(Symmetric::isDense);
  }

  /** The block on the diagonal that belongs to one unknown. */
  private static BlockMap partOf(BlockMap whole, Unknown unknown, int n) {
    return (x, y) -> {
      Dense padded = x.field().zeros(n, x.columns);
      Dense image = padded.copy();
      unknown.rowsOf(padded).set(x);
      whole.apply(padded, image);
      y.set(unknown.rowsOf(image));
    };
  }

  private static Preconditioner preconditioning(
      Point start,
      Analysis analysis,
      Setting setting,
      @Nullable BlockMap supplied,
      ToDoubleFunction<Point> error) {
    Space space = start.maximand.space;
    Tuning.Preconditioners tuning = setting.tuning().preconditioners();
    FactorPolicy factors =
        new FactorPolicy(
            start.maximand,
            setting.factoring(),
            tuning.stepsBeforeFactor(),
            setting.options().tolerance());
    return new Preconditioning(analysis, space, supplied, tuning, factors, error);
  }
}
