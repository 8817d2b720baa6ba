package org.stiefel.engine.precondition;

import org.jspecify.annotations.Nullable;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Ratio;
import org.stiefel.engine.formula.Input;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Inertia;
import org.stiefel.engine.linear.Multigrid;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Model;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;

/**
 * Chooses the preconditioner of one run, from the problem's structure and the observed progress.
 *
 * <ul>
 *   <li>the user's, if there is one;
 *   <li>for a ratio with an ill-conditioned denominator B, an inverse of B;
 *   <li>for dense operators, {@link ShiftAndInvert} once the forecast says that it pays;
 *   <li>for sparse operators, multigrid if they are Laplacian-like, else a Chebyshev polynomial;
 *   <li>for operators known by products only, a Chebyshev polynomial once progress has been slow;
 *   <li>otherwise an inverse of the metric, or none.
 * </ul>
 */
public final class Preconditioning {
  /** Below this ratio of typical to least eigenvalue, B⁻¹ costs more products than it saves. */
  private static final double ILL_CONDITIONED = 300;

  /** Steps after which a callback's products are spent on a polynomial. */
  private static final int SLOW_STEPS = 16;

  /** The fewest steps from which to forecast, and in which the weights of the operators settle. */
  private static final int TRIAL_STEPS = 8;

  /** What a run costs after a factorization, in steps without one. */
  private static final int STEPS_AFTER_FACTORING = 30;

  private static final int MAX_FACTORIZATIONS = 3;

  private final @Nullable BlockMap supplied;
  private final @Nullable Symmetric denominator;
  private final Forecast forecast;
  private BlockMap current = BlockMap.IDENTITY;
  private @Nullable ShiftAndInvert factored;
  private @Nullable QuadraticPart builtFor;
  private int factorizations;
  private int calls;

  /**
   * Prepares the choice.
   *
   * @param supplied the user's preconditioner in the coordinates of {@code space}, if any
   */
  public Preconditioning(
      Analysis analysis, Space space, @Nullable BlockMap supplied, double tolerance) {
    this.supplied = supplied;
    forecast = new Forecast(tolerance);
    Symmetric found = null;
    if (analysis.ratio().map(Ratio::denominator).orElse(null) instanceof Leaf leaf) {
      for (int index : leaf.inputs.values()) {
        found = space.inputs.get(index) instanceof Input.Square square ? square.matrix() : found;
      }
    }
    denominator = found;
  }

  public boolean isSupplied() {
    return supplied != null;
  }

  /** Whether a first factorization may still come, and make the rate so far meaningless. */
  public boolean mayYetFactor(Space space) {
    return factorizations == 0 && canFactor(space);
  }

  private boolean canFactor(Space space) {
    return supplied == null && space.isDense() && !space.operators().isEmpty();
  }

  /** The preconditioner for a step of LOCG from this point. It may differ from column to column. */
  public BlockMap forStep(Point point) {
    BlockMap uniform = uniform(point);
    Model model = point.model;
    if (factorizations < MAX_FACTORIZATIONS && canFactor(model.space)) {
      forecast.add(point.residual());
      double price = ShiftAndInvert.cost(model) / model.stepCost();
      if (forecast.steps() >= Math.max(TRIAL_STEPS * (1 + factorizations), price / 6)
          && forecast.exceeds((1 + factorizations) * (price + STEPS_AFTER_FACTORING))) {
        factorizations++;
        factored = null; // frees the old factors first
        factored = ShiftAndInvert.at(point).orElse(null);
        forecast.reset();
      }
    }
    return factored == null ? uniform : factored;
  }

  /** One preconditioner for all columns. Its structure is reconsidered at calls 1, 4, 16, …. */
  public BlockMap uniform(Point point) {
    if (supplied != null) {
      return supplied;
    }
    calls++;
    if (Integer.bitCount(calls) == 1 && Integer.numberOfTrailingZeros(calls) % 2 == 0) {
      reconsider(point);
    }
    return factored == null ? current : factored.ifUniform().orElse(current);
  }

  /** The preconditioner of the last step, for a side trip that must not affect the choice. */
  public BlockMap asItStands(Point point) {
    return supplied != null ? supplied : factored == null ? current : factored;
  }

  /** The preconditioner, as it stands, for vectors that belong to this column. */
  public BlockMap ofColumn(int column) {
    return supplied != null ? supplied : factored == null ? current : factored.ofColumn(column);
  }

  private void reconsider(Point point) {
    Space space = point.model.space;
    if (denominator != null && isWorthInverting(denominator, point)) {
      current = calls == 1 ? denominator.inverse().approximation() : current;
      return;
    }
    if (calls == 1 && space.metric != null) {
      current = space.metric.inverse().approximation();
    }
    if (space.operators().isEmpty()
        || space.operators().stream()
            .anyMatch(matrix -> matrix.operator() instanceof Operator.Full)) {
      return;
    }
    QuadraticPart part = new QuadraticPart(point);
    if (part.isEmpty()
        || (builtFor != null && part.resembles(builtFor))
        || (!part.isSparse() && calls < SLOW_STEPS)) {
      return;
    }
    builtFor = part;
    Multigrid multigrid =
        part.isSparse() ? Multigrid.of(part.shiftedToDefinite()).orElse(null) : null;
    if (multigrid != null) {
      current = multigrid.newCycle();
    } else if (space.metric == null) {
      Space.Range range = Space.estimate(part, BlockMap.IDENTITY, space.n);
      current = range.high() - range.low() > 1e-100 ? new Chebyshev(part, range) : current;
    }
  }

  private static boolean isWorthInverting(Symmetric b, Point point) {
    Inertia inertia = b.inertia();
    if (inertia.factor() == null) {
      return b.operator() instanceof Operator.Sparse && inertia.mostNullity() == 0;
    }
    boolean traceRatio =
        point.model.leaves.stream().allMatch(leaf -> leaf.isInvariant(point.model.k));
    return traceRatio || b.size() > ILL_CONDITIONED * inertia.floor();
  }
}
