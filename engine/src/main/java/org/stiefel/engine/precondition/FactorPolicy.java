package org.stiefel.engine.precondition;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Pencil;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.solvers.Forecast;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Elimination;

/**
 * Decides when {@link ShiftAndInvert} pays, from its price and the observed rate of convergence.
 */
public final class FactorPolicy {

  /** The steps that a run takes after a factorization. */
  private static final int STEPS_AFTER_FACTORING = 30;

  /**
   * Steps along single directions are three times as many, and a factor triples the cost of each.
   */
  private static final int TANGENT_BURDEN = 9;

  /** The same where each column has its own shift. */
  private static final int STEPS_WHEN_EXACT = 10;

  /**
   * Steps ahead from which ordering a sparse matrix, to learn its price, costs little beside them.
   */
  private static final int WORTH_ORDERING = 100;

  /** A multiply-add in a sparse factor takes about as long as this many in a dense product. */
  private static final double SPARSE_SLOWDOWN = 3;

  /** Each one brings the shift closer to the spectrum, and must promise more than the last. */
  private static final int MAX_FACTORIZATIONS = 12;

  /** Before factoring, a run spends this share of the price, in case it converges meanwhile. */
  private static final double TRIAL_SHARE = 1.0 / 6;

  private final Factoring factoring;
  private final int trialSteps;

  /**
   * {@link #TANGENT_BURDEN}; or 1 where the weights of the columns make a factor nearly the whole
   * Hessian.
   */
  private final int tangentBurden;

  /** The classes of columns, each of which needs a factor. */
  private final int classes;

  private final Forecast forecast;
  private @Nullable Elimination elimination;
  private @Nullable ShiftAndInvert factored;
  private @Nullable SpectralInverse spectral;
  private int factorizations;

  /** The work of the run when the forecast began. */
  private double began;

  private boolean possible;

  /**
   * A policy that watches at least {@code trialSteps} steps, in which the weights of the operators
   * settle.
   */
  public FactorPolicy(Maximand maximand, Factoring factoring, int trialSteps, double tolerance) {
    Space space = maximand.space;
    classes = ColumnClass.partition(maximand).size();
    this.trialSteps = trialSteps;
    tangentBurden = maximand.columnWeight().isPresent() ? 1 : TANGENT_BURDEN;
    this.factoring = factoring;
    forecast = new Forecast(tolerance);
    possible = !space.operators().isEmpty() && (space.hasDensePencil() || space.hasSparsePencil());
  }

  /** Whether a first factorization may still come. */
  boolean mayYetFactor() {
    return possible && factorizations == 0;
  }

  Optional<ShiftAndInvert> factored() {
    return Optional.ofNullable(factored);
  }

  Optional<SpectralInverse> spectral() {
    return Optional.ofNullable(spectral);
  }

  /**
   * What finishing with a {@link SpectralInverse} costs, in steps; infinite if it does not apply.
   */
  private static double spectralPrice(Maximand maximand) {
    Space space = maximand.space;
    boolean applies =
        maximand.isInvariant()
            && space.isDense()
            && !space.isGraded()
            && maximand.leaves.stream().allMatch(leaf -> leaf.isQuadratic(maximand.k));
    return applies
        ? Eigen.cost(space.n) / maximand.locgPrice() + STEPS_WHEN_EXACT
        : Double.POSITIVE_INFINITY;
  }

  /** The same for a dense {@link ShiftAndInvert}, whose one shift suits the strong columns less. */
  private double shiftedPrice(Point point) {
    double[] values = point.canonicalBasis().values;
    double least = values[values.length - 1];
    double mean = Arrays.stream(values).average().orElseThrow();
    double unevenness = mean > least ? (values[0] - least) / (2 * (mean - least)) : 1;
    return ShiftAndInvert.cost(point.maximand.space.n, classes) / point.maximand.locgPrice()
        + STEPS_AFTER_FACTORING * Math.sqrt(unevenness);
  }

  /**
   * Notes the error before a step from this point, and factors if the time has come.
   *
   * @param tangent whether the steps are along single directions, and not within subspaces
   */
  void observe(Point point, double error, boolean tangent) {
    if (!possible || factorizations == MAX_FACTORIZATIONS) {
      return;
    }
    forecast.add(error);
    began = forecast.steps() == 0 ? point.maximand.meter.total() : began;
    if (forecast.steps() >= trialSteps * (1 + factorizations) && pays(point.maximand, tangent)) {
      possible = fitsHeap(point.maximand);
      if (possible) {
        factorizations++;
        factored = null; // frees the old factors first
        spectral = null;
        if (!tangent && spectralPrice(point.maximand) < shiftedPrice(point)) {
          spectral = new SpectralInverse(point);
        } else {
          factored = ShiftAndInvert.at(point, elimination).orElse(null);
        }
        forecast.reset();
      }
    }
  }

  /** A dense factor shares the heap with the inputs, and with a copy of each. */
  private boolean fitsHeap(Maximand maximand) {

    Space space = maximand.space;
    return elimination == null
        ? factoring.fits(space.bytesOfSquare() * (classes + 2 * space.operators().size()))
        : factoring.fits(elimination, classes);
  }

  private boolean pays(Maximand maximand, boolean tangent) {
    double cost;
    double step =
        tangent ? (maximand.meter.total() - began) / forecast.steps() : maximand.locgPrice();
    double after =
        STEPS_AFTER_FACTORING * (tangent ? tangentBurden * maximand.evaluationPrice() / step : 1);
    if (maximand.space.hasSparsePencil()) {
      if (elimination == null && forecast.exceeds(WORTH_ORDERING)) {
        elimination =
            factoring.plan(pattern(maximand.space), factoring.limits().neededFactor()).orElse(null);
        possible = elimination != null;
      }
      if (elimination == null) {
        return false;
      }
      cost = SPARSE_SLOWDOWN * classes * elimination.multiplyAdds();
      after *= 1 + SPARSE_SLOWDOWN * maximand.k * elimination.solveCost() / step;
    } else {
      cost = ShiftAndInvert.cost(maximand.space.n, classes);
    }
    double price = cost / step;
    return forecast.steps() >= TRIAL_SHARE * price
        && forecast.exceeds((1 + factorizations) * (price + after));
  }

  private static Csr pattern(Space space) {
    List<Operator> terms = space.operators().stream().map(Symmetric::operator).toList();
    Operator sum = Operands.combine(terms, Collections.nCopies(terms.size(), 1.0));
    return Pencil.pattern(((Operator.Sparse) sum).entries(), space.metric);
  }
}
