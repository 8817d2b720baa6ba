package org.stiefel.engine.check;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;
import org.stiefel.engine.input.Input;
import org.stiefel.engine.input.OperatorInput;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.RowSizes;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.spi.Bound;

/** The tests of one sample against a declared bound. Each throws a {@link Counterexample}. */
record BoundTests(Approach approach, Bound bound) {
  /** From near P, where a wrong α shows at first order, to far away. */
  private static final double[] DISTANCES = {1e-4, 0.01, 0.1, 0.9, 100};

  private String model(String at) {
    return approach == Approach.NPDO ? "tr(" + at + "ᵀ∇f(P))" : "tr(" + at + "ᵀH(P)" + at + ")";
  }

  /** The left side of the bound, as a function of P̂. */
  private ToDoubleFunction<Point> model(Sample sample) {
    if (approach == Approach.NPDO) {
      Dense gradient = Sample.gradient(sample.point);
      return at -> at.x().dot(gradient);
    }
    NepvOperator h = sample.matrix();
    return at -> at.x().dot(h.times(at.x()));
  }

  void degree(Sample sample) {
    sample.equal(
        model("P"),
        model(sample).applyAsDouble(sample.point),
        "γ·f(P)",
        bound.gamma() * sample.point.value());
  }

  void inequality(Sample sample) {
    ToDoubleFunction<Point> model = model(sample);
    for (double distance : DISTANCES) {
      Point hat = sample.other(distance);
      sample.atMost(
          model("P̂"),
          model.applyAsDouble(hat),
          "α·f(P̂Q) + β·f(P)",
          bound.alpha() * sample.aligned(hat).value() + bound.beta() * sample.point.value());
    }
  }

  void equality(Sample sample) {
    ToDoubleFunction<Point> model = model(sample);
    for (double distance : DISTANCES) {
      Point hat = sample.other(distance);
      sample.equal(
          model("P̂"),
          model.applyAsDouble(hat),
          "α·f(P̂) + β·f(P)",
          bound.alpha() * hat.value() + bound.beta() * sample.point.value());
    }
  }

  /** A shift changes β, but the Ansatz inequality itself must survive it. */
  void shiftedInequality(Sample sample) {
    ToDoubleFunction<Point> model = model(sample);
    double here = model.applyAsDouble(sample.point);
    for (double distance : DISTANCES) {
      Point hat = sample.other(distance);
      sample.atMost(
          model("P̂"),
          model.applyAsDouble(hat),
          model("P") + " + α·(f(P̂Q) − f(P))",
          here + bound.alpha() * (sample.aligned(hat).value() - sample.point.value()));
    }
  }

  /** Negating and shifting the operators must change f by a sign and a constant. */
  static void linearInOperators(Sample plain) {
    Sample changed = plain.with(input -> reflected(input, plain));
    Dense other = plain.other(100).x();
    plain.equal(
        "f(P̂) − f(P) with cI − A",
        changed.valueAt(other) - changed.valueAt(plain.point.x()),
        "f(P) − f(P̂) with A",
        plain.point.value() - plain.valueAt(other),
        changed.point.gradientSize());
  }

  /** An operator A becomes cM − A, for a c of the size of its core. */
  private static Input reflected(Input input, Sample sample) {
    Symmetric matrix = input.operator().orElse(null);
    if (matrix == null) {
      return input;
    }
    Dense p = sample.point.x();
    double shift = p.transposeTimes(matrix.operator().times(p)).maxAbs();
    Operator operator = new Reflected(matrix.operator(), shift, sample.maximand.space.metric);
    return new OperatorInput(new Symmetric(matrix.name(), operator, RowSizes.of(operator)));
  }

  private record Reflected(Operator a, double shift, @Nullable Symmetric metric)
      implements Operator {
    @Override
    public int order() {
      return a.order();
    }

    @Override
    public Field field() {
      return metric == null ? a.field() : a.field().with(metric.field());
    }

    @Override
    public double cost() {
      return a.cost();
    }

    @Override
    public void apply(Dense x, Dense y) {
      a.apply(x, y);
      y.combine(-1, shift, metric == null ? x : metric.operator().times(x));
    }
  }
}
