package org.stiefel.engine.run;

import java.util.Objects;
import java.util.Optional;
import org.stiefel.Guarantee;
import org.stiefel.InvalidInputException;
import org.stiefel.Status;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.ascent.Site;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.kinks.OfNumbers;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.nonsmooth.Multipliers;
import org.stiefel.engine.notation.Kinks;
import org.stiefel.engine.notation.Lowered;
import org.stiefel.kernel.Dense;

/** A run on an objective whose optimum may lie on a kink, in the terms of other runs. */
final class KinkedRun {
  private final Task task;
  private final RunLog run;
  private final Multipliers method;
  private final Point exact;
  private final Point smooth;

  /** Binds the objective anew, with envelopes that only this run has. */
  KinkedRun(Task task, Point exact, RunLog run) {
    this.task = task;
    this.exact = exact;
    this.run = run;
    Kinks.Smoothed smoothed = Objects.requireNonNull(task.lowered().kinks()).smoothed();
    Formula formula =
        Binder.bind(
            smoothed.problem(),
            task.vocabulary().functions(),
            0,
            task.setting().factoring(),
            task.lowered().layout());
    for (Term term : formula.root().postOrder()) {
      if (term instanceof Term.Call call
          && call.phi instanceof OfNumbers
          && call.length != Term.SCALAR) {
        throw new InvalidInputException(
            "min and max of a plugin's vector are not supported, as in " + call);
      }
    }
    smooth = Point.accepted(exact.maximand.of(formula, Space.of(formula))).adopt(exact);
    Site site =
        Sites.of(smooth, Analysis.withoutProofs(formula), task.setting(), null, Point::residual);
    method = new Multipliers(exact, site, smoothed.envelopes(), task.setting(), run);
  }

  /** What is promised for a problem, if its optimum may lie on a kink. */
  static Optional<Guarantee> guarantee(Lowered lowered) {
    return Optional.ofNullable(lowered.kinks())
        .map(
            kinks ->
                new Guarantee(
                    false,
                    "no theorem of the paper covers the kinks of "
                        + kinks
                        + ". The method of multipliers seeks a stationary point; its steps need not"
                        + " improve the objective, but it ends no worse than it began"));
  }

  /** Runs to the end, and says why it ended. */
  Status climb(double skipped) {
    run.enter(Multipliers.NAME, exact);
    try {
      return method.climb(skipped);
    } finally {
      run.leave();
      exact.maximand.formula.evaluations().add(smooth.maximand.formula.evaluations().sum());
      task.coordinates().space().countAlso(smooth.maximand.space);
    }
  }

  /** What the user should know of an answer with this status. */
  Optional<String> remark(Status status) {
    if (status == Status.STALLED) {
      return Optional.of(
          "the run stopped short of the tolerance. That may be more than rounding allows; or it has"
              + " met a root or a norm at 0, which unlike l21 is not treated as a kink");
    }
    long spared = method.reached().spared();
    return Optional.of(
            spared
                + " entries that the penalty holds at zero are tiny, and not exactly zero: they"
                + " keep columns that barely overlap orthogonal")
        .filter(any -> spared > 0);
  }

  /** The residual where the run ended, which is valid on kinks. */
  double residual() {
    return method.reached().residual();
  }

  /** The symmetric part of Λ there, for the subgradients of that residual. */
  Dense multiplier() {
    return method.reached().multiplier();
  }
}
