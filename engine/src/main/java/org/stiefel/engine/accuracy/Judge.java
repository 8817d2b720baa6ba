package org.stiefel.engine.accuracy;

import org.stiefel.engine.model.Point;

/** Says how far the points of one run are from accurate. An error up to the tolerance passes. */
public interface Judge {
  /**
   * The columns' tests bound the errors even where eigenvalues cluster; elsewhere the errors are
   * their squares. So they allow this many times the tolerance: 10⁻⁶ at the default.
   */
  double ALLOWANCE = 100;

  /** How many times its floor a residual may be, and still count as rounding. */
  enum Margin {
    /** For a step: what every solver can reach. */
    STEP(4),
    /** For fresh products, which round differently from those that an iteration carries along. */
    CONFIRMATION(8),
    /** Once no step gains: an iteration adds the rounding of its own factorizations. */
    STANDSTILL(100);

    final double factor;

    Margin(double factor) {
      this.factor = factor;
    }
  }

  /**
   * How far a point is from accurate; a test that passes at its floor adds nothing.
   *
   * @param residual the KKT residual
   * @param columns the worst of the columns' tests, or 0 where they were not needed to fail it
   */
  record Errors(double residual, double columns) {
    public double worst() {
      return Math.max(residual, columns);
    }
  }

  /** A judge for the run from this start. */
  static Judge of(double tolerance, Point start) {
    return start.maximand.space.hasSeveralUnknowns()
        ? new ProductJudge(tolerance, start)
        : new ColumnJudge(tolerance, start);
  }

  /** How many times the tolerance the columns' tests allow. */
  static double allowance(double tolerance) {
    return Math.min(ALLOWANCE, 1 / Math.sqrt(tolerance));
  }

  /** The relative error in the objective and in each eigenvalue that a tolerance allows. */
  static double accuracy(double tolerance) {
    return tolerance * allowance(tolerance);
  }

  /**
   * Judges a point.
   *
   * @param idle whether progress has ceased, which may be because of rounding
   */
  Errors errors(Point point, Margin margin, boolean idle);
}
