package org.stiefel.applications.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stiefel.Iteration;
import org.stiefel.Options;
import org.stiefel.Result;

/**
 * The history of a minimization that several solves make in turn. Each solve descends, so a value
 * that is out of order is the rounding of an expansion, and is moved into line.
 */
final class Steps {
  private final List<Iteration> steps = new ArrayList<>();
  private final Options options;

  /** The steps of the first solve, whose point has this value in truth. */
  Steps(Result first, double value, Options options) {
    this.options = options;
    for (Iteration step : first.history()) {
      boolean last = step.index() == first.iterations();
      append(last ? value : Math.max(value, Math.min(step.objective(), ceiling())), step);
    }
  }

  /** The step with a value no less than {@code least}. */
  static Iteration atLeast(double least, Iteration step) {
    return new Iteration(
        step.index(), Math.max(least, step.objective()), step.residual(), step.solver());
  }

  /** Adds the steps of a solve that brought the value down to this one. */
  void add(Result next, double value) {
    // A solve without steps may still have aligned its start, and then that is its step.
    int first = next.iterations() == 0 && value < ceiling() ? 0 : 1;
    double constant = value - next.objective();
    for (Iteration step : next.history().subList(first, next.history().size())) {
      double reached = step.index() == next.iterations() ? value : step.objective() + constant;
      append(Math.max(value, Math.min(reached, ceiling())), step);
      options.listener().ifPresent(listener -> listener.accept(steps.get(steps.size() - 1)));
    }
  }

  /** How many more the options allow. */
  int left() {
    return Math.max(0, options.maxIterations() - (steps.size() - 1));
  }

  List<Iteration> history() {
    return steps;
  }

  /** The strategies of the first solve, and then those that it did not use. */
  String solvers(Result first) {
    Stream<String> later = steps.stream().skip(first.history().size()).map(Iteration::solver);
    return Stream.concat(Stream.of(first.solver().split("\\+", -1)), later)
        .filter(name -> !name.equals("start"))
        .distinct()
        .collect(Collectors.joining("+"));
  }

  private double ceiling() {
    return steps.isEmpty() ? Double.POSITIVE_INFINITY : steps.get(steps.size() - 1).objective();
  }

  private void append(double value, Iteration step) {
    steps.add(new Iteration(steps.size(), value, step.residual(), step.solver()));
  }
}
