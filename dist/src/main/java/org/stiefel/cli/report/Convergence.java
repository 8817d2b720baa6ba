package org.stiefel.cli.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.stiefel.Iteration;

/** The objective and the residual of each step. */
final class Convergence {
  private static final int HEIGHT = 190;
  private static final int MAX_STEPS = 1000;

  /** A residual of exactly 0 has no logarithm, and is drawn here. */
  private static final double LEAST_RESIDUAL = 1e-17;

  private Convergence() {}

  static Markup draw(List<Iteration> history) {
    int count = Math.min(history.size(), MAX_STEPS);
    double stride = (history.size() - 1.0) / Math.max(1, count - 1);
    List<Iteration> steps =
        IntStream.range(0, count).mapToObj(i -> history.get((int) Math.round(i * stride))).toList();
    ToDoubleFunction<Iteration> objective = Iteration::objective;
    ToDoubleFunction<Iteration> residual =
        step -> Math.log10(Math.max(step.residual(), LEAST_RESIDUAL));
    Axis linear = Axis.linear("objective", steps.stream().mapToDouble(objective));
    Axis logarithmic = Axis.logarithmic("KKT residual", steps.stream().mapToDouble(residual));
    return new Markup()
        .add(
            "<section><h2>Objective</h2>%s</section>\n<section><h2>Residual</h2>%s</section>\n",
            curve(steps, objective, linear), curve(steps, residual, logarithmic));
  }

  private static Markup curve(List<Iteration> steps, ToDoubleFunction<Iteration> value, Axis y) {
    Plot plot =
        new Plot(Axis.counting("step", steps.stream().mapToDouble(Iteration::index)), y, HEIGHT);
    plot.line(
        steps.stream()
            .map(step -> new Plot.Point(step.index(), value.applyAsDouble(step)))
            .filter(point -> Double.isFinite(point.y()))
            .toList());
    return plot.draw();
  }
}
