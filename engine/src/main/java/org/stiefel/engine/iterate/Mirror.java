package org.stiefel.engine.iterate;

import java.util.function.BiConsumer;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.precondition.ColumnClass;
import org.stiefel.engine.precondition.Preconditioning;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/**
 * Looks for a better local maximum among the mirror images of one.
 *
 * <p>With a linear term, local maxima tend to come in pairs: the quadratic part hardly notices a
 * reflection in one of its top eigenvectors, and the linear part decides. The axis is the top
 * eigenvector of H′, the one that defeats the test for a global maximum; if none does, there is
 * nothing to look for. The climb from the image is off the record unless it ends higher.
 */
public final class Mirror implements Monitor {
  private static final int AXIS_STEPS = 5;

  /** The image is given up once this many times its forecast gains would not do. */
  private static final double OPTIMISM = 3;

  private static final int MAX_STEPS = 60;

  private final Point best;
  private final Monitor outer;
  private double previous;
  private double previousGain;
  private int steps;
  private boolean finished;

  private Mirror(Point best, Point image, Monitor outer) {
    previous = image.value();
    this.best = best;
    this.outer = outer;
  }

  /**
   * Moves a nearly converged point to a better one, if the image in one of its axes leads there.
   *
   * @param climb improves a point under a monitor
   */
  public static boolean improve(
      Point point,
      Plan plan,
      Preconditioning preconditioning,
      Monitor outer,
      BiConsumer<Point, Monitor> climb) {
    Maximand maximand = point.maximand;
    for (ColumnClass h : ColumnClass.at(point)) {
      BlockEigensolver solver = new BlockEigensolver(maximand, h, 1, outer::isInterrupted);
      Dense axis = h.weakest.copy();
      solver.improve(axis, axis, preconditioning.ofColumn(h.columns[0]), AXIS_STEPS, 0.03);
      if (solver.trace() <= h.least + point.defect() + point.noise() || outer.isInterrupted()) {
        continue;
      }
      Point trial = new Point(maximand);
      Products.multiply(-2, axis, axis.transposeTimes(point.x()), 1, trial.x().set(point.x()));
      new Alignment(maximand, plan.groups()).align(trial.block(), null);
      if (trial.moveTo(trial.x()).value() > Double.NEGATIVE_INFINITY) {
        Point image = Point.accepted(maximand);
        image.swap(trial);
        Mirror monitor = new Mirror(point, image, outer);
        climb.accept(image, monitor);
        if (monitor.beats(image)) {
          point.swap(image);
          return true;
        }
      }
    }
    return false;
  }

  private boolean beats(Point image) {
    return image.value() > best.value() + 100 * best.noise() + 1e-9 * best.scale();
  }

  @Override
  public void step(Point image) {
    double gain = image.value() - previous;
    double rate = Math.max(0.5, Math.min(0.98, gain / previousGain));
    boolean hopeless =
        ++steps > 1 && OPTIMISM * gain * rate / (1 - rate) < best.value() - image.value();
    boolean returned = image.x().dot(best.x()) > best.maximand.k - 0.05;
    finished =
        beats(image) || hopeless || returned || image.residual() < 1e-6 || steps == MAX_STEPS;
    previous = image.value();
    previousGain = gain;
  }

  @Override
  public boolean isFinished() {
    return finished || outer.isInterrupted();
  }

  @Override
  public boolean isInterrupted() {
    return outer.isInterrupted();
  }

  @Override
  public void withdrawGuarantee(String reason) {
    outer.withdrawGuarantee(reason);
  }
}
