package org.stiefel.engine.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.stiefel.Approach;
import org.stiefel.Certify;
import org.stiefel.Guarantee;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimality;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.engine.accuracy.Judge;
import org.stiefel.engine.certify.Certificate;
import org.stiefel.engine.certify.Certifier;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.model.Point;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Interruption;

/** Certifies the best run of a solve, climbs on if it ended at a saddle, and writes the result. */
final class Conclusion {
  private static final Logger LOG = LoggerFactory.getLogger(Conclusion.class);
  private static final int MAX_ESCAPES = 50;

  /** A start with a smaller residual may be a saddle that the stopping rule would accept. */
  private static final double NEARLY_STATIONARY = 1e-4;

  private static final Certificate UNTESTED =
      new Certificate(
          Optimality.STATIONARY, "the KKT condition holds; no second-order test was made");

  private final Task task;
  private final Formula formula;
  private final Restarts restarts;
  private final Restarts.Outcome best;
  private final Session session;
  private Status status;

  /** Takes over from the runs that have been made. */
  Conclusion(Task task, Restarts restarts) {
    this.task = task;
    this.restarts = restarts;
    formula = task.written().formula();
    best = restarts.best();
    session = best.session();
    status = best.status();
  }

  Result result(Guarantee promised) {
    Certificate certificate = certifyPastSaddles();
    Optional<String> lost = session.run.withdrawn().or(() -> Optional.ofNullable(best.uncovered()));
    status = restarts.cutShort().filter(Status.CANCELLED::equals).orElse(status);
    Point point = session.point;
    // Rounding can push a point that has no digits left out of a compiled atom's domain.
    if (point.value() == Double.NEGATIVE_INFINITY) {
      throw new InvalidInputException(
          "the problem is ill-posed: "
              + session
                  .obstacle()
                  .orElse("the run ended where " + formula.root() + " is undefined or overflows"));
    }
    List<Double> known = session.multipliers();
    Supplier<CanonicalBasis> answer =
        () -> new CanonicalBasis(point, known, formula, task.coordinates());
    CanonicalBasis basis = status == Status.CONVERGED ? Interruption.never(answer) : answer.get();
    double objective = Plugins.requireFinite(formula.root().text, session.valued().objective());
    Result.Builder result =
        Result.builder(Storage.operand(basis.matrix), objective, session.residual(), status)
            .unknowns(task.lowered().unknowns(basis.matrix))
            .history(session.run.history)
            .solver(session.run.solvers())
            .guarantee(lost.map(reason -> new Guarantee(false, reason)).orElse(promised))
            .optimality(certificate.optimality(), certificate.reason())
            .eigenvalues(basis.eigenvalues)
            .multipliers(isBalanced() ? List.of() : basis.multipliers)
            .runs(restarts.count(), restarts.countAt(session))
            .blockProducts(task.coordinates().space().products())
            .notices(notices(lost));
    certificate.bound().ifPresent(result::bound);
    Original original = task.original();
    result.evaluations(
        formula.evaluations().sum() + (original == null ? 0 : original.evaluations()));
    return result.elapsed(task.budget().elapsed()).build();
  }

  /** Whether the gradient, and so Λ, is that of another form than the user wrote. */
  private boolean isBalanced() {
    return task.original() != null
        && Binder.balances(formula.n(), formula.k(), formula.metric() != null);
  }

  private List<String> notices(Optional<String> lostGuarantee) {
    List<String> notices = new ArrayList<>(formula.assumptions());
    lostGuarantee.ifPresent(notices::add);
    for (Leaf leaf : formula.root().leaves()) {
      if (leaf.declaration.hasNepvMatrix()
          && leaf.declaration.bound(Approach.NEPV).isEmpty()
          && !leaf.usesOwnMatrix(formula.k())) {
        notices.add(
            "the H(P) of "
                + leaf.who
                + " was not used: that needs it to act on all columns, and to be declared"
                + " rotationInvariant");
      }
    }
    task.setting().factoring().notice().ifPresent(notices::add);
    session.obstacle().filter(obstacle -> !notices.contains(obstacle)).ifPresent(notices::add);
    if (task.options().preconditioner().isPresent() && task.hasKinks()) {
      notices.add("the preconditioner was not used: the kinks have their own");
    } else if (task.options().preconditioner().isPresent()
        && !Sites.usesSupplied(task.coordinates().space())) {
      notices.add("the preconditioner was not used: the blocks have their own");
    }
    if (status == Status.CONVERGED && isLimitedByRounding()) {
      notices.add("the tolerance is out of reach; the answer is as accurate as rounding allows");
    }
    restarts
        .cutShort()
        .ifPresent(
            why ->
                notices.add(
                    "only "
                        + restarts.count()
                        + " of "
                        + task.options().restarts()
                        + " runs were made: "
                        + why));
    return notices;
  }

  private boolean isLimitedByRounding() {
    double tolerance = task.options().tolerance();
    Point point = session.valued();
    double noise = Math.max(point.noise(), session.noiseOfCoordinates());
    return session.residual() > tolerance
        || (!task.hasKinks()
            && noise > Judge.accuracy(tolerance) * point.maximand.span(point.value()));
  }

  private Certificate certifyPastSaddles() {
    for (int escapes = 0; ; escapes++) {
      Optional<Certificate> certificate = certify(escapes);
      if (certificate.isPresent()) {
        return certificate.get();
      }
      if (status == Status.CONVERGED) {
        LOG.debug("leaving a saddle after {} steps", session.run.steps());
        session.run.recordJump("escape", session.point);
        status = session.climb();
      }
    }
  }

  /** The certificate; or empty, if the point was a saddle and has been moved off it. */
  private Optional<Certificate> certify(int escapes) {
    Options options = task.options();
    RunLog run = session.run;
    if (status != Status.CONVERGED) {
      String stalled =
          "the solver stopped before the point was as accurate as the tolerance asks, which may be"
              + " more than rounding allows";
      String why =
          status == Status.STALLED
              ? session.obstacle().orElse(stalled)
              : "the run ended before it converged";
      return Optional.of(new Certificate(Optimality.NONE, why));
    }
    if (task.hasKinks()) {
      return Optional.of(
          new Certificate(
              Optimality.STATIONARY,
              "the KKT condition holds for subgradients of the kinks, where no second-order test"
                  + " applies"));
    }
    if (session.closedForm().isPresent() && options.certify() != Certify.NEVER) {
      return Optional.of(
          new Certificate(
              Optimality.GLOBAL,
              "the objective is linear on the feasible set, and P is "
                  + (formula.isProper() ? "the rotation nearest to" : "the polar factor of")
                  + " its gradient",
              OptionalDouble.of(session.valued().objective() + 0.0))); // never −0
    }
    if (options.certify() == Certify.NEVER || escapes == MAX_ESCAPES || run.limit().isPresent()) {
      return Optional.of(UNTESTED);
    }
    boolean insist =
        options.certify() == Certify.ALWAYS
            || escapes > 0
            || run.history.get(0).residual() < NEARLY_STATIONARY;
    Certifier certifier =
        new Certifier(
            task.analysis(),
            session.site.preconditioner,
            task.setting().factoring(),
            options.tolerance(),
            task.budget()::isExhausted);
    try {
      return certifier.examine(
          session.point,
          session.condition(),
          insist,
          run.withdrawn().isEmpty(),
          run.steps(),
          () -> escapes == 0 && climbAfresh());

    } catch (Interruption.Stopped outOfTime) {
      return Optional.of(UNTESTED);
    }
  }

  /**
   * Settles a doubt by another run, and returns whether anything has changed. If that run fails,
   * the doubt stands, and the point does not count as converged.
   */
  private boolean climbAfresh() {
    Session spare = restarts.spare();
    if (spare.run.isAccurate()) {
      return session.adopt(spare);
    }
    status = spare.run.limit().orElse(Status.STALLED);
    return true;
  }
}
