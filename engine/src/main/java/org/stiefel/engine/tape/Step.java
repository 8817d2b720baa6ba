package org.stiefel.engine.tape;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.kinks.Jet;
import org.stiefel.engine.kinks.Piecewise;
import org.stiefel.kernel.Dense;
import org.stiefel.spi.MatrixFunction;

/**
 * One instruction of a program, which adds to the register {@link #out}. Each has four passes: for
 * the values, their rates along a direction, the slopes of the result, and the rates of those.
 */
public sealed interface Step {
  int out();

  /** Whether an argument is among these registers. */
  boolean dependsOn(boolean[] registers);

  /** Returns false outside the domain. */
  boolean evaluate(Frame frame);

  void pushRates(Frame frame);

  /** Passes the slope of the result on to the arguments; and its rate, if the frame has rates. */
  void pull(Frame frame);

  /** A linear map of the register x. */
  sealed interface OfLinear extends Step {
    int x();

    Linear map(Frame frame);

    @Override
    default boolean dependsOn(boolean[] registers) {
      return registers[x()];
    }

    @Override
    default boolean evaluate(Frame frame) {
      push(frame, frame.values);
      return true;
    }

    @Override
    default void pushRates(Frame frame) {
      push(frame, frame.rates);
    }

    private void push(Frame frame, Plane plane) {
      Dense x = plane.find(x());
      if (x != null) {
        plane.add(out(), (keep, to) -> map(frame).push(x, keep, to));
      }
    }

    @Override
    default void pull(Frame frame) {
      for (Plane plane : frame.planesPulledTo(x())) {
        Dense g = plane.find(out());
        if (g != null) {
          plane.add(x(), (keep, to) -> map(frame).pull(g, keep, to));
        }
      }
    }
  }

  /** A map that is the same for all data. */
  record Moved(Linears op, int x, int out) implements OfLinear {
    @Override
    public Linear map(Frame frame) {
      return op;
    }
  }

  /** The product with the map of the data at {@code index}. */
  record Mapped(int index, int x, int out) implements OfLinear {
    @Override
    public Linear map(Frame frame) {
      return frame.map(index);
    }
  }

  /** A product of the registers a and b. */
  record Multiplied(Bilinear op, int a, int b, int out) implements Step {
    @Override
    public boolean dependsOn(boolean[] registers) {
      return registers[a] || registers[b];
    }

    @Override
    public boolean evaluate(Frame frame) {
      push(frame.values.find(a), frame.values.find(b), frame.values);
      return true;
    }

    @Override
    public void pushRates(Frame frame) {
      push(frame.rates.find(a), frame.values.find(b), frame.rates);
      push(frame.values.find(a), frame.rates.find(b), frame.rates);
    }

    private void push(@Nullable Dense left, @Nullable Dense right, Plane plane) {
      if (left != null && right != null) {
        plane.add(out, (keep, to) -> op.push(left, right, keep, to));
      }
    }

    @Override
    public void pull(Frame frame) {
      pull(frame, a, b, true);
      if (op.pullsRight()) {
        pull(frame, b, a, false);
      }
    }

    private void pull(Frame frame, int side, int other, boolean left) {
      for (Plane plane : frame.planesPulledTo(side)) {
        pull(plane.find(out), frame.values.find(other), left, plane);
        if (plane.equals(frame.slopeRates)) {
          pull(frame.slopes.find(out), frame.rates.find(other), left, plane);
        }
      }
    }

    private void pull(@Nullable Dense g, @Nullable Dense other, boolean left, Plane plane) {
      if (g != null && other != null && left) {
        plane.add(a, (keep, to) -> op.pullLeft(g, other, keep, to));
      } else if (g != null && other != null) {
        plane.add(b, (keep, to) -> op.pullRight(g, other, keep, to));
      }
    }
  }

  /** A function of each entry of the register x. It alone writes its result. */
  record Entrywise(Elementary function, int x, int out) implements Step {
    @Override
    public boolean dependsOn(boolean[] registers) {
      return registers[x];
    }

    @Override
    public boolean evaluate(Frame frame) {
      return frame.chunk.apply(
          function,
          frame.values.get(x).parts(),
          frame.values.own(out).parts(),
          frame.firsts.own(out).parts(),
          frame.hasRates() ? frame.seconds.own(out).parts() : null);
    }

    @Override
    public void pushRates(Frame frame) {
      Dense rate = frame.rates.find(x);
      if (rate != null) {
        frame.rates.add(out, (keep, to) -> Loops.multiply(rate, frame.firsts.get(out), keep, to));
      }
    }

    @Override
    public void pull(Frame frame) {
      for (Plane plane : frame.planesPulledTo(x)) {
        pull(plane.find(out), frame.firsts.get(out), plane);
        Dense rate = frame.rates.find(x);
        if (plane.equals(frame.slopeRates) && rate != null) {
          Dense bend = frame.seconds.get(out);
          Loops.multiply(rate, bend, 0, bend);
          pull(frame.slopes.find(out), bend, plane);
        }
      }
    }

    private void pull(@Nullable Dense g, Dense derivative, Plane plane) {
      if (g != null) {
        plane.add(x, (keep, to) -> Loops.multiplyConjugate(g, derivative, keep, to));
      }
    }
  }

  /** A matrix function of the register x. It alone writes its result. */
  record Applied(MatrixFunction function, int x, int out) implements Step {
    @Override
    public boolean dependsOn(boolean[] registers) {
      return registers[x];
    }

    @Override
    public boolean evaluate(Frame frame) {
      Expansion local = Expansion.at(function, frame.values.get(x)).orElse(null);
      if (local != null) {
        frame.expansions.put(out, local);
        frame.values.own(out).set(local.value());
      }
      return local != null;
    }

    private Expansion local(Frame frame) {
      return Objects.requireNonNull(frame.expansions.get(out));
    }

    @Override
    public void pushRates(Frame frame) {
      Dense rate = frame.rates.find(x);
      if (rate != null) {
        frame.rates.own(out).set(local(frame).rate(rate));
      }
    }

    @Override
    public void pull(Frame frame) {
      Dense slope = frame.slopes.find(out);
      Dense rate = frame.rates.find(x);
      for (Plane plane : frame.planesPulledTo(x)) {
        Dense g = plane.find(out);
        if (g != null) {
          plane.add(x, (keep, to) -> to.combine(keep, 1, local(frame).gradient(g)));
        }
        if (plane.equals(frame.slopeRates) && slope != null && rate != null) {
          plane.add(x, (keep, to) -> to.combine(keep, 1, local(frame).gradientRate(slope, rate)));
        }
      }
    }
  }

  /** A function with kinks, or its envelope. Its value is real. */
  record Kinked(Piecewise function, int x, int out) implements Step {
    @Override
    public boolean dependsOn(boolean[] registers) {
      return registers[x];
    }

    @Override
    public boolean evaluate(Frame frame) {
      Dense argument = frame.values.get(x);
      if (!Double.isFinite(argument.dot(argument)) && !Double.isFinite(argument.maxAbs())) {
        return false;
      }
      frame.jets.put(out, function.at(argument));
      jet(frame).value(frame.values.own(out));
      return true;
    }

    private Jet jet(Frame frame) {
      return Objects.requireNonNull(frame.jets.get(out));
    }

    @Override
    public void pushRates(Frame frame) {
      Dense rate = frame.rates.find(x);
      if (rate != null) {
        jet(frame).rate(rate, frame.rates.own(out));
      }
    }

    @Override
    public void pull(Frame frame) {
      Dense slope = frame.slopes.find(out);
      Dense rate = frame.rates.find(x);
      for (Plane plane : frame.planesPulledTo(x)) {
        Dense g = plane.find(out);
        if (g != null) {
          plane.add(x, (keep, to) -> jet(frame).gradient(g, keep, to));
        }
        if (plane.equals(frame.slopeRates) && slope != null && rate != null) {
          plane.add(x, (keep, to) -> jet(frame).gradientRate(slope, rate, keep, to));
        }
      }
    }
  }
}
