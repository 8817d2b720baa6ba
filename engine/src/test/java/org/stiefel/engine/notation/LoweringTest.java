package org.stiefel.engine.notation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Inputs;
import org.stiefel.Problem;
import org.stiefel.engine.Formulas;
import org.stiefel.engine.Matrices;
import org.stiefel.engine.RandomComplexFormula;
import org.stiefel.engine.RandomMatrixFormula;
import org.stiefel.engine.Stiefel;
import org.stiefel.engine.formula.Compiled;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.model.Held;
import org.stiefel.engine.model.Hessian;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Polar;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;

/**
 * Random matrix formulas, lowered and compiled, against their literal meaning. The derivatives are
 * compared with differences along polar retractions, which follow geodesics to second order.
 */
class LoweringTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final int FORMULAS = 600;
  private static final double STEP = 1e-4;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void valuesGradientsAndHessiansAreThoseOfTheLiteralFormula(int unknowns) {
    for (int seed = 0; seed < FORMULAS / unknowns; seed++) {
      RandomMatrixFormula drawn = new RandomMatrixFormula(seed, unknowns);
      try {
        check(drawn.problem(STIEFEL), at -> drawn.valueAt(realParts(at)), seed);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed + ": " + drawn, e);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void soAreThoseOfComplexFormulas(int unknowns) {
    for (int seed = 0; seed < 2 * FORMULAS / unknowns; seed++) {
      RandomComplexFormula drawn = new RandomComplexFormula(seed, unknowns);
      try {
        check(drawn.problem(STIEFEL), drawn::valueAt, seed);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed + ": " + drawn, e);
      }
    }
  }

  private static Map<String, Matrix> realParts(Map<String, ComplexMatrix> unknowns) {
    return unknowns.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().real()));
  }

  private static void check(
      Problem problem, ToDoubleFunction<Map<String, ComplexMatrix>> meaning, int seed) {
    Lowered lowered = Formulas.lower(STIEFEL, problem);
    Formula formula = Formulas.bind(STIEFEL, lowered);
    Maximand maximand = new Maximand(formula, Space.of(formula));
    SplittableRandom random = new SplittableRandom(seed);
    Point at = new Point(maximand).moveTo(maximand.random(random));
    ToDoubleFunction<Point> literal =
        point -> {
          Map<String, ComplexMatrix> named = new HashMap<>(Map.of("P", Storage.complex(point.x())));
          lowered.unknowns(point.x()).forEach((name, part) -> named.put(name, part.toComplex()));
          return maximand.scale * meaning.applyAsDouble(named);
        };
    double here = literal.applyAsDouble(at);
    double size = 1 + Math.abs(here) + at.gradientSize();
    assertThat(at.value()).as("value").isCloseTo(here, within(1e-11 * size));

    Dense v = tangent(at, maximand.random(random));
    Point ahead = new Point(maximand).moveTo(at.x().copy().add(STEP, v));
    Point behind = new Point(maximand).moveTo(at.x().copy().add(-STEP, v));
    double forward = literal.applyAsDouble(ahead);
    double backward = literal.applyAsDouble(behind);
    Dense image = v.copy();
    new Hessian(at).apply(v, image);
    double scale = size + image.norm();
    assertThat(at.gradient(v.copy()).dot(v))
        .as("slope")
        .isCloseTo((forward - backward) / (2 * STEP), within(1e-5 * scale));
    assertThat(-v.dot(image))
        .as("curvature")
        .isCloseTo((forward - 2 * here + backward) / (STEP * STEP), within(1e-4 * scale));
    Dense change =
        ahead.gradient(v.copy()).add(-1, behind.gradient(v.copy())).scale(1 / (2 * STEP));
    assertThat(tangent(at, change.add(1, image)).norm())
        .as("Hessian product")
        .isLessThan(1e-4 * scale);

    if (maximand.isInvariant()) {
      Dense q = Polar.of(formula.field().random(formula.k(), formula.k(), random));
      assertThat(literal.applyAsDouble(new Point(maximand).moveTo(at.x().times(q))))
          .as("rotated")
          .isCloseTo(here, within(1e-10 * size));
    }
    if (maximand.leaves.stream()
        .allMatch(
            leaf ->
                leaf.isInvariant(formula.k())
                    || (leaf.atom instanceof Compiled compiled && compiled.ignoresSigns()))) {
      Dense flipped = at.x().copy();
      flipped.columns(0, 1).scale(-1);
      assertThat(literal.applyAsDouble(new Point(maximand).moveTo(flipped)))
          .as("flipped")
          .isCloseTo(here, within(1e-10 * size));
    }
    for (Held held : formula.hasSeveralUnknowns() ? Held.each(maximand) : List.<Held>of()) {
      assertThat(held.at(at).value()).as("held").isCloseTo(here, within(1e-10 * size));
    }
  }

  private static Dense tangent(Point at, Dense x) {
    Manifold manifold = at.maximand.manifold;
    return manifold.multiply(-1, at.x(), Manifold.symmetrize(manifold.overlap(at.x(), x)), 1, x);
  }

  /** Tall matrices are taken in panels, of which the last has another height. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sum(logcosh(X @ P - B))",
        "sum(logcosh(P.T @ X.T - B.T))",
        "sum(rowsum(logcosh(X @ P - B)))"
      })
  void aSumOverPanelsIsTheWholeSum(String text) {
    Matrices matrices = new Matrices(1);
    Matrix x = matrices.general(5761, 20);
    Matrix b = matrices.general(5761, 16);
    Problem problem =
        Problem.maximize(STIEFEL.parse(text, Inputs.none().with("X", x).with("B", b)));
    Formula formula = Formulas.bind(STIEFEL, Formulas.lower(STIEFEL, problem));
    Matrix p = matrices.orthonormal(20, 16);
    Point at = new Point(new Maximand(formula, Space.of(formula))).moveTo(Storage.dense(p));
    Matrix y = x.times(p).minus(b);
    Matrix gradient = x.transposeTimes(y.map(Math::tanh));

    assertThat(at.value())
        .isCloseTo(y.map(entry -> Math.log(Math.cosh(entry))).sum(), within(1e-8));
    assertThat(Storage.matrix(at.gradientOf(at.maximand.leaves)).minus(gradient).norm())
        .isLessThan(1e-13 * gradient.norm());
  }
}
