package org.stiefel.engine.check;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.stiefel.PluginException;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;

/** Tests the gradient of a composer at the arguments that random points give it. */
final class ComposerChecker {
  private ComposerChecker() {}

  /** The arguments of φ at the point of one seed, as a row. */
  private record Case(int seed, Dense x) {}

  /** Checks {@code call}, which is the objective of {@code part}. */
  static void check(Maximand part, Term.Call call, int seeds, Findings report) {
    List<Case> cases = new ArrayList<>();
    for (int seed = 1; seed <= seeds; seed++) {
      SplittableRandom random = new SplittableRandom(seed).split();
      try {
        Point point = new Point(part).moveTo(Sample.frame(part, part.k, random));
        if (point.value() != Double.NEGATIVE_INFINITY) {
          cases.add(new Case(seed, arguments(call, point, random)));
        }
      } catch (PluginException e) {
        report.fail(call.text, "evaluation", seed, String.valueOf(e.getMessage()));
        return;
      }
    }
    if (cases.isEmpty()) {
      report.omit("no random point lies in the domain of " + call);
    } else {
      report.run(call.text, "gradient", cases, Case::seed, one -> gradient(call, one));
    }
  }

  /** A φ that acts entry by entry is tested on a random one. */
  private static Dense arguments(Term.Call call, Point point, SplittableRandom random) {
    if (call.takesVector) {
      return point.evaluation().valuesOf(call.arguments.get(0)).copy();
    }
    int entry = random.nextInt(Math.max(1, call.length));
    double[] x =
        call.arguments.stream()
            .map(point.evaluation()::valuesOf)
            .mapToDouble(values -> values.get(0, Math.min(entry, values.columns - 1)))
            .toArray();
    return new Dense(1, x.length, x);
  }

  /** Each argument moves in proportion to its size, and so keeps its sign; constants stay. */
  private static void gradient(Term.Call call, Case at) {
    Dense x = at.x;
    Dense v = Dense.random(1, x.columns, new SplittableRandom(at.seed)).scaleColumns(x.data);
    IntStream.range(0, call.arguments.size())
        .filter(i -> call.arguments.get(i) instanceof Term.Constant)
        .forEach(i -> v.set(0, i, 0));
    Dense gradient = new Dense(1, x.columns);
    Plugins.run(call.who, () -> call.phi.gradient(x.copy().data, gradient.data));
    double claimed = Plugins.requireFinite(call.who, gradient.dot(v));
    double usual = gradient.scaleColumns(v.data).norm();
    Differences.require(
        "vᵀ∇φ",
        claimed,
        step -> value(call, x.copy().add(step, v)),
        usual,
        4 * Math.ulp(Math.abs(value(call, x.copy())) + usual));
  }

  private static double value(Term.Call call, Dense x) {
    return Plugins.requireFinite(call.who, Plugins.call(call.who, () -> call.phi.value(x.data)));
  }
}
