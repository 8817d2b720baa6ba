package org.stiefel.engine.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.stiefel.Approach;
import org.stiefel.InvalidInputException;
import org.stiefel.PluginException;
import org.stiefel.engine.analysis.Signs;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Svd;
import org.stiefel.spi.AtomicFunction;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.Sign;

/** Runs every check that applies to an atom, for its default arguments and a few others. */
public final class AtomChecker {
  private static final int SEEDS = 24;
  private static final double EXACT = 1e-9;

  /** From near P, where a wrong α shows at first order, to far away. */
  private static final double[] DISTANCES = {0.01, 0.1, 1, 100};

  private static final UnaryOperator<Dense> SEMIDEFINITE = UnaryOperator.identity();

  private final AtomicFunction function;
  private final Map<String, Double> numbers;
  private final List<Outcome> outcomes;
  private String variant;

  /** One check of one variant; {@code failure} is null if it passed. */
  public record Outcome(String variant, String check, @Nullable String failure) {}

  private static final class Counterexample extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Counterexample(
        String left, double leftValue, String relation, String right, double rightValue) {
      super(
          String.format(
              Locale.ROOT,
              "%s = %.9g should be %s %s = %.9g",
              left,
              leftValue,
              relation,
              right,
              rightValue),
          null,
          false,
          false);
    }
  }

  private AtomChecker(
      AtomicFunction function, Map<String, Double> numbers, List<Outcome> outcomes) {
    this.function = function;
    this.numbers = numbers;
    this.outcomes = outcomes;
    variant = function.name();
  }

  public static List<Outcome> check(AtomicFunction function) {
    List<Outcome> outcomes = new ArrayList<>();
    new AtomChecker(function, Map.of(), outcomes).checkVariant();
    for (Parameter parameter : function.parameters()) {
      for (int more = 1; more <= 2 && !Double.isNaN(parameter.defaultValue()); more++) {
        new AtomChecker(
                function, Map.of(parameter.name(), parameter.defaultValue() + more), outcomes)
            .checkVariant();
      }
    }
    return outcomes;
  }

  private Sample sample(long seed, UnaryOperator<Dense> operators) {
    return new Sample(function, numbers, seed, operators);
  }

  private static Dense indefinite(Dense a) {
    return a.addDiagonal(-a.trace() / a.rows);
  }

  private void checkVariant() {
    Leaf leaf;
    try {
      leaf = sample(1, SEMIDEFINITE).leaf;
    } catch (InvalidInputException | PluginException e) {
      // An atom may refuse arguments other than its defaults.
      if (numbers.isEmpty() || e instanceof PluginException) {
        outcomes.add(new Outcome(variant, "evaluation", "seed 1: " + e.getMessage()));
      }
      return;
    }
    variant = leaf.text;
    Declaration declaration = leaf.declaration;
    boolean anySymmetric =
        Arrays.stream(Approach.values())
            .map(declaration::bound)
            .flatMap(Optional::stream)
            .anyMatch(bound -> bound.requirement() != Bound.Requirement.SEMIDEFINITE);
    run("gradient", anySymmetric, AtomChecker::gradient);
    run("reduced inputs", anySymmetric, AtomChecker::reducedInputs);
    run("sign", anySymmetric, AtomChecker::sign);
    if (declaration.isRotationInvariant()) {
      run("rotation invariance", anySymmetric, AtomChecker::invariance);
    }
    if (declaration.alignment().isPresent()) {
      run("Q rule", anySymmetric, AtomChecker::alignment);
    }
    declaration.bound(Approach.NPDO).ifPresent(bound -> checkBound(Approach.NPDO, bound));
    if (declaration.hasNepvMatrix()) {
      run("H symmetric", anySymmetric, AtomChecker::symmetry);
      run("H guiding equation", anySymmetric, AtomChecker::guidingEquation);
      declaration.bound(Approach.NEPV).ifPresent(bound -> checkBound(Approach.NEPV, bound));
    }
  }

  private void checkBound(Approach approach, Bound bound) {
    boolean anySymmetric = bound.requirement() == Bound.Requirement.NONE;
    run(
        approach + " γ",
        anySymmetric,
        sample ->
            equal(
                model(approach, "P"),
                model(approach, sample, sample.point),
                "γ·f(P)",
                bound.gamma() * sample.point.value(),
                sample.point.scale()));
    run(approach + " bound", anySymmetric, sample -> compare(approach, bound, sample, false));
    if (bound.isEquality()) {
      run(approach + " equality", anySymmetric, sample -> compare(approach, bound, sample, true));
    }
    if (bound.requirement() == Bound.Requirement.SEMIDEFINITE_AFTER_SHIFT) {
      forEachSeed(approach + " shift", this::linearInOperators);
    } else if (bound.requirement() == Bound.Requirement.SHIFTED_BY_ATOM) {
      run(approach + " shift", true, sample -> shiftedBound(approach, bound, sample));
    }
  }

  /** Runs a check on semidefinite operators and, if they are allowed, on indefinite ones. */
  private void run(String check, boolean anySymmetric, Consumer<Sample> test) {
    forEachSeed(
        check,
        seed ->
            test.accept(
                sample(
                    seed, anySymmetric && seed % 2 == 0 ? AtomChecker::indefinite : SEMIDEFINITE)));
  }

  private void forEachSeed(String check, IntConsumer test) {
    String failure = null;
    for (int seed = 1; seed <= SEEDS && failure == null; seed++) {
      try {
        test.accept(seed);
      } catch (Counterexample | PluginException | InvalidInputException e) {
        failure = "seed " + seed + ": " + e.getMessage();
      }
    }
    outcomes.add(new Outcome(variant, check, failure));
  }

  private static void gradient(Sample sample) {
    Dense p = sample.point.x();
    Dense v = sample.draw(p.rows, p.columns);
    double h = 1e-6;
    double difference =
        (sample.valueAt(p.copy().add(h, v)) - sample.valueAt(p.copy().add(-h, v))) / (2 * h);
    double size = sample.point.scale() * v.norm() + Math.abs(sample.point.value());
    equal(
        "tr(Vᵀ∇f)",
        Sample.gradient(sample.point).dot(v),
        "the central difference",
        difference,
        1e3 * size);
  }

  private static void reducedInputs(Sample sample) {
    Maximand maximand = sample.maximand;
    Dense basis = Svd.polar(sample.draw(maximand.space.n, maximand.space.n));
    Dense w = basis.columns(0, 2 * maximand.k).copy();
    Point small =
        new Point(maximand.in(maximand.space.in(w))).moveTo(sample.draw(w.columns, maximand.k));
    Point full = new Point(maximand).moveTo(w.times(small.x()));
    equal("f(Z) on reduced inputs", small.value(), "f(WZ)", full.value(), full.scale());
    Dense v = sample.draw(w.columns, maximand.k);
    equal(
        "tr(Vᵀ∇f(Z)) on reduced inputs",
        Sample.gradient(small).dot(v),
        "tr(VᵀWᵀ∇f(WZ))",
        Sample.gradient(full).dot(w.times(v)),
        full.scale());
  }

  private static void sign(Sample sample) {
    Sign sign = new Signs(sample.maximand.formula, Set.of(), Set.of()).of(sample.leaf);
    double value = sample.other(100).value();
    if (sign.isNonnegative()) {
      atMost("zero", 0, "f(P), declared nonnegative,", value, sample.point.scale());
    } else if (sign.isNonpositive()) {
      atMost("f(P), declared nonpositive,", value, "zero", 0, sample.point.scale());
    }
  }

  private static void invariance(Sample sample) {
    Dense rotated =
        sample.point.x().times(Svd.polar(sample.draw(sample.maximand.k, sample.maximand.k)));
    equal("f(PQ)", sample.valueAt(rotated), "f(P)", sample.point.value(), sample.point.scale());
  }

  /** The polar factor lands in ℙ by construction; the atom must agree that this is the best Q. */
  private static void alignment(Sample sample) {
    Point hat = sample.other(100);
    Point tilde = sample.aligned(hat);
    atMost("zero", 0, "f(P̂Q) on ℙ", tilde.value(), tilde.scale());
    atMost("f(P̂)", hat.value(), "f(P̂Q)", tilde.value(), tilde.scale());
  }

  private static void symmetry(Sample sample) {
    Dense h = sample.matrix();
    Dense x = sample.draw(h.rows, 1);
    Dense y = sample.draw(h.rows, 1);
    equal("xᵀHy", x.dot(h.times(y)), "yᵀHx", y.dot(h.times(x)), h.norm());
  }

  /** H(P)P − ∇f(P) must lie in the span of P. */
  private static void guidingEquation(Sample sample) {
    Dense p = sample.point.x();
    Dense v = sample.draw(p.rows, p.columns);
    v.add(-1, p.times(p.transposeTimes(v)));
    equal(
        "tr(VᵀHP), for V ⊥ P,",
        v.dot(sample.matrix().times(p)),
        "tr(Vᵀ∇f)",
        v.dot(Sample.gradient(sample.point)),
        sample.point.scale());
  }

  private static String model(Approach approach, String at) {
    return approach == Approach.NPDO ? "tr(" + at + "ᵀ∇f(P))" : "tr(" + at + "ᵀH(P)" + at + ")";
  }

  private static double model(Approach approach, Sample sample, Point at) {
    return at.x()
        .dot(
            approach == Approach.NPDO
                ? Sample.gradient(sample.point)
                : sample.matrix().times(at.x()));
  }

  private static void compare(Approach approach, Bound bound, Sample sample, boolean exactly) {
    for (double distance : DISTANCES) {
      Point hat = sample.other(distance);
      double right =
          bound.alpha() * (exactly ? hat : sample.aligned(hat)).value()
              + bound.beta() * sample.point.value();
      if (exactly) {
        equal(
            model(approach, "P̂"),
            model(approach, sample, hat),
            "α·f(P̂) + β·f(P)",
            right,
            sample.point.scale());
      } else {
        atMost(
            model(approach, "P̂"),
            model(approach, sample, hat),
            "α·f(P̂Q) + β·f(P)",
            right,
            sample.point.scale());
      }
    }
  }

  /** A shift changes β, but the Ansatz inequality itself must survive it. */
  private static void shiftedBound(Approach approach, Bound bound, Sample sample) {
    for (double distance : DISTANCES) {
      Point hat = sample.other(distance);
      double eta = model(approach, sample, hat) - model(approach, sample, sample.point);
      atMost(
          "η",
          eta,
          "α·(f(P̂Q) − f(P))",
          bound.alpha() * (sample.aligned(hat).value() - sample.point.value()),
          sample.point.scale());
    }
  }

  private void linearInOperators(int seed) {
    Sample plain = sample(seed, SEMIDEFINITE);
    Sample changed = sample(seed, a -> a.scale(-1).addDiagonal(1));
    Dense other = plain.other(100).x();
    equal(
        "f(P̂) − f(P) with I − A",
        changed.valueAt(other) - changed.valueAt(plain.point.x()),
        "f(P) − f(P̂) with A",
        plain.point.value() - plain.valueAt(other),
        plain.point.scale());
  }

  private static void equal(
      String left, double leftValue, String right, double rightValue, double size) {
    if (!(Math.abs(leftValue - rightValue)
        <= EXACT * (size + Math.abs(leftValue) + Math.abs(rightValue)))) {
      throw new Counterexample(left, leftValue, "equal to", right, rightValue);
    }
  }

  private static void atMost(
      String left, double leftValue, String right, double rightValue, double size) {
    if (!(leftValue - rightValue <= EXACT * (size + Math.abs(leftValue) + Math.abs(rightValue)))) {
      throw new Counterexample(left, leftValue, "at most", right, rightValue);
    }
  }
}
