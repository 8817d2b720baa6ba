package org.stiefel.engine.run;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.Certify;
import org.stiefel.Status;
import org.stiefel.engine.accuracy.GradientAudit;
import org.stiefel.engine.model.Point;

/**
 * Finds out whether a run follows a wrong gradient, and then ends it unless it converges anyway. A
 * gradient that errs by a common factor still leads to the answer.
 */
final class GradientWatch {
  /** The steps in which a run must halve its residual, or else have its gradient audited. */
  private static final int PERIOD = 50;

  /** The same where evaluations are dear. Most such runs converge within it. */
  private static final int DEAR_PERIOD = 15;

  private final boolean dear;
  private boolean audited;
  private @Nullable String fault;
  private double residualBefore;
  private boolean hopeless;

  /**
   * Audits the start, unless evaluations are dear; then the audit waits for one period, or for the
   * end.
   */
  GradientWatch(Point start) {
    residualBefore = start.residual();
    dear = start.maximand.hasDearEvaluations();
    if (!dear) {
      audit(start);
    }
  }

  private void audit(Point point) {
    audited = true;
    fault = fault == null ? GradientAudit.fault(point).orElse(null) : fault;
  }

  /** Whose gradient is wrong, in words. */
  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  /** Whether the gradient is wrong and the run has ceased to converge. */
  boolean isHopeless() {
    return hopeless;
  }

  /** Notes a step, given the least residual so far. */
  void step(Point point, int steps, double residual) {
    if (steps % (dear ? DEAR_PERIOD : PERIOD) == 0) {
      boolean slow = residual > residualBefore / 2;
      if (!audited || (slow && !dear)) {
        audit(point);
      }
      hopeless = slow && fault != null;
      residualBefore = residual;
    }
  }

  /**
   * The status that a run which ended here deserves. A wrong gradient may vanish at a wrong point.
   */
  Status confirm(Point end, Status status, Certify certify) {
    boolean due = !audited && certify != Certify.NEVER;
    if (status == Status.STALLED || (status == Status.CONVERGED && due)) {
      audit(end);
    }
    return status == Status.CONVERGED && fault != null && GradientAudit.fault(end).isPresent()
        ? Status.STALLED
        : status;
  }
}
