package org.stiefel.engine.spectrum;

import org.stiefel.engine.linear.Lanczos;
import org.stiefel.engine.linear.Operator;
import org.stiefel.kernel.Eigen;

/** Forecasts what the ways to k eigenvectors cost, in dense multiply-adds. */
record Prices(Eigenproblem problem, int k, double tolerance) {
  /** The real columns of a block: as many as a product takes for about the price of one. */
  private static final int WIDTH = 8;

  /** A filter's largest value, at most. Its rounding is what the wanted values lose. */
  private static final double LARGEST_GAIN = 1e4;

  private static final int HIGHEST_DEGREE = 199;

  /**
   * Orthogonalizing one entry against a basis costs this much for each column of that. It takes two
   * passes, which are bound by memory.
   */
  private static final double ORTHOGONALIZATION = 6;

  /** The rate, for each step, at which Lanczos on a well shifted inverse converges as a rule. */
  private static final double INVERSE_RATE = 1.5;

  /** A filter, with the steps that it is forecast to take and the cost of each. */
  record Route(Filter filter, double steps, double stepCost) {
    double cost() {
      return steps * stepCost;
    }
  }

  /** The columns of a block. */
  int width() {
    int parts = problem.field().parts();
    int usual = WIDTH / parts;
    int free = problem.a() instanceof Operator.Full ? Operator.Full.FREE_COLUMNS / parts : usual;
    return k > free ? free : k > usual / 2 ? usual : k;
  }

  /** The cost of a full decomposition. */
  double whole() {
    Operator a = problem.a();
    return Eigen.cost(a.order()) + (a instanceof Operator.Full ? 0 : a.cost(a.order()));
  }

  /** Whether no Krylov space has room, or could be cheaper than a full decomposition. */
  boolean isSmall() {
    return BlockLanczos.capacity(k, width()) >= problem.order()
        || whole() <= fewestSteps() * plainStep();
  }

  /** The memory of a Krylov basis. */
  double basisBytes() {
    return (double) Double.BYTES
        * problem.field().parts()
        * problem.order()
        * BlockLanczos.capacity(k, width());
  }

  /** The usual steps on a well shifted inverse. */
  double fewestSteps() {
    return steps(INVERSE_RATE);
  }

  /** The cost of a step on H itself. */
  double plainStep() {
    return stepCost(problem.a().cost(width()));
  }

  /** The steps that fill the basis with k vectors, and then cut their errors at this rate. */
  private double steps(double rate) {
    return (double) k / width() - Math.log(Math.max(tolerance, Math.ulp(1.0))) / rate;
  }

  /** The cost of a step, given that of the transform. */
  double stepCost(double transform) {
    int order = BlockLanczos.capacity(k, width());
    return transform
        + ORTHOGONALIZATION * problem.order() * width() * order
        + Eigen.cost(order) * width() / (order / 2.0);
  }

  /**
   * The rank of the eigenvalue that the k-th must be told from, once the guard vectors are good.
   */
  private int beyond() {
    return 3 * k / 2 + 2 * width();
  }

  /**
   * The rate of Lanczos toward an eigenvalue, if the others lie from {@code low} to {@code next}.
   */
  private static double rate(double wanted, double next, double low) {
    return Filter.acosh(1 + 2 * (wanted - next) / (next - low));
  }

  /** The steps on an inverse that is shifted as {@link Inversion} aims to. */
  double inverseSteps(Distribution spectrum) {
    if (spectrum.isDiscrete()) {
      return Double.POSITIVE_INFINITY;
    }
    double top = spectrum.at(0);
    double shift = top + Inversion.SPREAD_SHARE * (top - spectrum.at(k));
    return steps(rate(1 / (shift - spectrum.at(k)), 1 / (shift - spectrum.at(beyond())), 0));
  }

  /** The polynomial that finds the vectors for least. */
  Route cheapestFilter(Distribution spectrum) {
    Lanczos.Ritz ends = spectrum.ends();
    if (spectrum.isDiscrete()) {
      double radius = Math.max(ends.radius(), Double.MIN_NORMAL);
      return new Route(new Filter(problem, 1, -radius, radius), fewestSteps(), plainStep());
    }
    double wanted = spectrum.at(k);
    double next = spectrum.at(beyond());
    Route best =
        new Route(
            new Filter(problem, 1, ends.low(), ends.high()),
            steps(rate(wanted, next, ends.low())),
            plainStep());
    double cut = spectrum.below(k + width());
    for (int degree = 3; degree <= HIGHEST_DEGREE && cut > ends.low(); degree += 2) {
      Filter filter = new Filter(problem, degree, ends.low() - ends.lowError(), cut);
      if (filter.at(ends.high() + spectrum.margin()) > LARGEST_GAIN) {
        break;
      }
      Route route =
          new Route(
              filter,
              steps(rate(filter.at(wanted), filter.at(next), -1)),
              stepCost(degree * problem.a().cost(width())));
      best = route.cost() < best.cost() ? route : best;
    }
    return best;
  }
}
