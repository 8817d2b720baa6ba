package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.MatrixExpression;
import org.stiefel.Objective;
import org.stiefel.Optimality;
import org.stiefel.Options;
import org.stiefel.PluginException;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.ProximalFunction;

/** Objectives with kinks, against planted answers, closed forms and a search of the circle. */
class NonsmoothTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final Options DEFAULTS = Options.defaults();
  private static final MatrixExpression P = MatrixExpression.unknown();

  private final Matrices matrices = new Matrices(17);
  private final Matrix x = matrices.general(30, 12);
  private final Matrix a = x.transposeTimes(x).times(1.0 / 30);
  private final Inputs inputs = Inputs.none().with("A", a).with("X", x);

  private static Result converged(Problem problem, Options options) {
    Result result = STIEFEL.solve(problem, options);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.residual()).isLessThan(1e-7);
    for (ComplexMatrix p : result.complexUnknowns().values()) {
      ComplexMatrix identity = Matrix.identity(p.columns()).toComplex();
      assertThat(problem.metric().isPresent() ? 0 : p.adjointTimes(p).minus(identity).norm())
          .isLessThan(1e-11);
    }
    return result;
  }

  private Result maximized(String formula, int k) {
    return converged(Problem.maximize(STIEFEL.parse(formula, inputs)).columns(k), DEFAULTS);
  }

  /** Three components with five variables each, in noise. */
  private Matrix plantedCovariance(int n) {
    Matrix truth = Matrix.of(n, 3, (i, j) -> i / 5 == j ? (3 + j) * (i % 2 == 0 ? 1 : -1) : 0);
    Matrix samples =
        matrices.general(400, 3).times(truth.transpose()).plus(matrices.general(400, n).times(2));
    return samples.transposeTimes(samples).times(1 / samples.norm() / samples.norm() * n);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1, 1e9})
  void sparsePcaRecoversAPlantedSupportInAnyUnits(double unit) {
    Objective objective = quad(plantedCovariance(60).times(unit)).minus(P.l1().times(2 * unit));
    Result result = converged(Problem.maximize(objective).columns(3), DEFAULTS);
    Matrix p = result.point();
    List<List<Integer>> supports =
        IntStream.range(0, 3)
            .mapToObj(j -> IntStream.range(0, 60).filter(i -> p.get(i, j) != 0).boxed().toList())
            .toList();
    assertThat(supports)
        .containsExactlyInAnyOrder(
            List.of(0, 1, 2, 3, 4), List.of(5, 6, 7, 8, 9), List.of(10, 11, 12, 13, 14));
    assertThat(result.zeroEntries()).isEqualTo(165);
    assertThat(result.zeroRows()).isEqualTo(45);
    assertThat(result.guarantee().holds()).isFalse();
    assertThat(result.guarantee().reason()).contains("l1(P)");
    assertThat(result.optimality()).isEqualTo(Optimality.STATIONARY);
  }

  @Test
  void aRowPenaltyRecoversThePlantedVariables() {
    Objective objective = quad(plantedCovariance(60)).minus(P.l21().times(2));
    Result result = converged(Problem.maximize(objective).columns(3), DEFAULTS);
    assertThat(result.zeroRows()).isEqualTo(45);
    assertThat(result.point().rows(15, 60).norm()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"l21(X - X @ P @ P.T), 3", "l21(X @ P), 9", "l1(X @ P), 9"})
  void aPlantedSubspaceIsRecoveredAmongOutliers(String formula, int k) {
    Matrix basis = matrices.orthonormal(12, 3);
    Matrix inliers = matrices.general(150, 3).times(basis.transpose()).times(2);
    Matrix outliers = matrices.general(100, 12);
    Matrix samples =
        Matrix.of(250, 12, (i, j) -> i < 150 ? inliers.get(i, j) : outliers.get(i - 150, j));
    Objective distances = STIEFEL.parse(formula, Inputs.none().with("X", samples));
    Matrix p = converged(Problem.minimize(distances).columns(k), DEFAULTS).point();
    Matrix inside = p.times(p.transposeTimes(basis));
    assertThat((k == 3 ? basis.minus(inside) : inside).norm()).isLessThan(1e-7);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -1})
  void aRobustFitIgnoresHugeOutliersAndFindsReflectionsToo(double sign) {
    Matrix rotation = matrices.orthonormal(12, 12);
    Matrix truth = Matrix.of(12, 12, (i, j) -> (j == 0 ? sign : 1) * rotation.get(i, j));
    Matrix from = matrices.general(100, 12);
    Matrix to =
        from.times(truth)
            .plus(Matrix.of(100, 12, (i, j) -> i < 10 ? 1e6 * Math.sin(i + 9.0 * j * j) : 0));
    Objective misfit = MatrixExpression.of(from).times(P).minus(to).l21();
    assertThat(converged(Problem.minimize(misfit), DEFAULTS).point().minus(truth).norm())
        .isLessThan(1e-7);
  }

  /** The greatest value on the unit circle, from ever finer grids. */
  private static double onCircle(DoubleBinaryOperator f) {
    double middle = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (double step = Math.PI / 5000; step > 1e-14; step /= 1000) {
      double centre = middle;
      for (int i = -5000; i <= 5000; i++) {
        double value = f.applyAsDouble(Math.cos(centre + i * step), Math.sin(centre + i * step));
        middle = value > best ? centre + i * step : middle;
        best = Math.max(best, value);
      }
    }
    return best;
  }

  private static void assertAsOnCircle(String formula, DoubleBinaryOperator f) {
    Inputs plane =
        Inputs.none()
            .with("A", Matrix.ofRowMajor(2, 2, 3, 1, 1, 1))
            .with("B", Matrix.ofRowMajor(2, 2, 1, 0, 0, 4))
            .with("d", Matrix.ofRowMajor(2, 1, 1, -2));
    Problem problem = Problem.maximize(STIEFEL.parse(formula, plane)).columns(1);
    assertThat(converged(problem, DEFAULTS.withRestarts(8)).objective())
        .as(formula)
        .isCloseTo(onCircle(f), within(1e-6));
  }

  @Test
  void everyKinkAgreesWithASearchOfTheCircle() {
    DoubleBinaryOperator qa = (s, t) -> 3 * s * s + 2 * s * t + t * t;
    DoubleBinaryOperator qb = (s, t) -> s * s + 4 * t * t;
    DoubleBinaryOperator l1 = (s, t) -> Math.abs(s) + Math.abs(t);
    assertAsOnCircle("quad(A) - l1(P)", (s, t) -> qa.applyAsDouble(s, t) - l1.applyAsDouble(s, t));
    assertAsOnCircle(
        "quad(A) - 3 * l21(P)", (s, t) -> qa.applyAsDouble(s, t) - 3 * l1.applyAsDouble(s, t));
    assertAsOnCircle(
        "quad(A) / l1(P)^2",
        (s, t) -> qa.applyAsDouble(s, t) / Math.pow(l1.applyAsDouble(s, t), 2));
    assertAsOnCircle(
        "min(quad(A), quad(B))",
        (s, t) -> Math.min(qa.applyAsDouble(s, t), qb.applyAsDouble(s, t)));
    assertAsOnCircle(
        "quad(B) - 9 * abs(lin(d))", (s, t) -> qb.applyAsDouble(s, t) - 9 * Math.abs(s - 2 * t));
    assertAsOnCircle("-max(abs(A @ P))", (s, t) -> -Math.max(Math.abs(3 * s + t), Math.abs(s + t)));
    assertAsOnCircle(
        "lin(d) - 5 * sum(max(-P, 0))",
        (s, t) -> s - 2 * t + 5 * (Math.min(s, 0) + Math.min(t, 0)));
    assertAsOnCircle(
        "min(l1(A @ P), 2 * l1(P)) - max(P)",
        (s, t) ->
            Math.min(l1.applyAsDouble(3 * s + t, s + t), 2 * l1.applyAsDouble(s, t))
                - Math.max(s, t));
  }

  /** With one column the condition can be checked entry by entry: 2Ap − λp ∈ w·∂|p|. */
  @Test
  void theAnswerMeetsTheSubgradientCondition() {
    Result result = maximized("quad(A) - 0.5 * l1(P)", 1);
    Matrix p = result.point();
    double lambda = 2 * p.dot(a.times(p)) - 0.5 * p.map(Math::abs).sum();
    Matrix slope = a.times(p).times(2).minus(p.times(lambda));
    assertThat(result.zeroEntries()).isBetween(1L, 10L);
    assertThat(result.multipliers().get(0)).isCloseTo(lambda, within(1e-7));
    for (int i = 0; i < p.rows(); i++) {
      assertThat(slope.get(i, 0))
          .isCloseTo(0.5 * Math.signum(p.get(i, 0)), within(p.get(i, 0) == 0 ? 0.5 : 1e-7));
    }
  }

  /** By the theorem of Schur and Horn, a rotation can make the diagonal constant. */
  @Test
  void theLeastOfADiagonalIsTheMeanOfTheTopEigenvalues() {
    assertThat(maximized("min(diag(P.T @ A @ P))", 4).objective())
        .isCloseTo(maximized("quad(A) / 4", 4).objective(), withinPercentage(1e-5));
  }

  @Test
  void compressedModesAreLocalized() {
    SparseMatrix.Builder ring = SparseMatrix.builder(96, 96);
    for (int i = 0; i < 96; i++) {
      ring.add(i, i, 4).add(i, (i + 1) % 96, -2).add((i + 1) % 96, i, -2);
    }
    Objective energy = quad(ring.build()).plus(P.l1().times(0.2));
    Result result = converged(Problem.minimize(energy).columns(4), DEFAULTS);
    Result single = converged(Problem.minimize(energy).columns(1), DEFAULTS);
    assertThat(result.zeroEntries()).isEqualTo(4 * single.zeroEntries()).isGreaterThan(300);
    assertThat(result.objective()).isCloseTo(4 * single.objective(), withinPercentage(1e-5));
  }

  @Test
  void aDiagonalMetricIsAChangeOfWeights() {
    Matrix roots = Matrix.of(12, 12, (i, j) -> i == j ? 1 + i / 6.0 : 0);
    Objective weighted =
        quad(roots.times(a).times(roots)).minus(MatrixExpression.of(roots).times(P).l21().times(2));
    Objective plain = quad(a).minus(P.l21().times(2));
    Matrix inverse = roots.map(entry -> entry == 0 ? 0 : 1 / (entry * entry));
    Result result =
        converged(
            Problem.maximize(plain).columns(2).metric(SymmetricOperator.of(inverse)),
            DEFAULTS.withRestarts(8));
    Matrix p = result.point();
    assertThat(p.transposeTimes(inverse.times(p)).minus(Matrix.identity(2)).norm())
        .isLessThan(1e-11);
    assertThat(result.zeroRows()).isPositive();
    assertThat(result.objective())
        .isCloseTo(
            converged(Problem.maximize(weighted).columns(2), DEFAULTS.withRestarts(8)).objective(),
            withinPercentage(1e-5));
  }

  /** A phase for each variable changes neither penalty. */
  @ParameterizedTest
  @ValueSource(strings = {"quad(A) - 2 * l1(P)", "quad(A) - 2 * l21(P)"})
  void phasesChangeNothing(String formula) {
    Matrix real = plantedCovariance(30);
    ComplexMatrix turned =
        ComplexMatrix.of(
            Matrix.of(30, 30, (i, j) -> real.get(i, j) * Math.cos(i * i - j * j)),
            Matrix.of(30, 30, (i, j) -> real.get(i, j) * Math.sin(i * i - j * j)));
    List<Result> both =
        List.of(real, turned).stream()
            .map(matrix -> STIEFEL.parse(formula, Inputs.none().with("A", matrix)))
            .map(objective -> converged(Problem.maximize(objective).columns(3), DEFAULTS))
            .toList();
    assertThat(both.get(1).objective()).isCloseTo(both.get(0).objective(), withinPercentage(1e-5));
    assertThat(both.get(1).zeroEntries()).isEqualTo(both.get(0).zeroEntries()).isPositive();
  }

  @Test
  void eachOfSeveralUnknownsGetsItsZeros() {
    Matrix block = Matrix.of(30, 12, (i, j) -> (i < 4 && j < 3 ? 5 : 0) + 0.1 * x.get(i, j));
    MatrixExpression u = MatrixExpression.unknown("U", 1);
    MatrixExpression v = MatrixExpression.unknown("V", 1);
    Objective fit = u.transpose().times(block).times(v).trace().minus(u.l1()).minus(v.l1());
    Result result = converged(Problem.maximize(fit), DEFAULTS);
    assertThat(result.unknowns().get("U").rows(4, 30).norm()).isZero();
    assertThat(result.zeroEntries()).isEqualTo(26 + 9);
  }

  @Test
  void entriesWithoutWeightAreNotHeld() {
    Matrix weights = Matrix.of(12, 2, (i, j) -> i < 4 ? 0 : 50);
    Objective objective = quad(a).minus(MatrixExpression.of(weights).timesEntries(P).l1());
    Result result = converged(Problem.maximize(objective), DEFAULTS);
    Problem corner = Problem.maximize(quad(a.rows(0, 4).columns(0, 4))).columns(2);
    assertThat(result.zeroEntries()).isEqualTo(16);
    assertThat(result.objective())
        .isCloseTo(STIEFEL.solve(corner).objective(), withinPercentage(1e-5));
    assertThat(maximized("quad(A) - 0 * l1(P)", 2).objective())
        .isCloseTo(maximized("quad(A)", 2).objective(), withinPercentage(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"l1(P), 1", "l21(P), 3"})
  void aKinkThatTheClimbLeavesKeepsTheGuarantee(String formula, int k) {
    Options onKink = DEFAULTS.withStart(Matrix.of(12, k, (i, j) -> i == j ? 1 : 0));
    Result result = converged(Problem.maximize(STIEFEL.parse(formula, inputs)), onKink);
    assertThat(result.objective()).isCloseTo(Math.sqrt(12.0 * k), withinPercentage(1e-6));
    assertThat(result.guarantee().holds()).isTrue();
  }

  /**
   * The identity is the minimum, and the subgradient that is taken there is normal to the circle.
   */
  @Test
  void aClimbLeavesAKinkThatItsGradientDoesNotShow() {
    Result result = converged(Problem.maximize(P.l1()), DEFAULTS.withStart(Matrix.identity(2)));
    assertThat(result.objective()).isCloseTo(Math.sqrt(8), withinPercentage(1e-6));
  }

  @Test
  void rowLengthsThatAreWrittenOutAreL21() {
    Result written = maximized("quad(A) - sum(sqrt(rowsum(P.^2)))", 2);
    assertThat(written.point()).isEqualTo(maximized("quad(A) - l21(P)", 2).point());
    assertThat(written.zeroRows()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void manyColumnsLeaveNoTinyEntries(int seed) {
    Matrix y = new Matrices(seed).general(20, 20);
    Objective objective = quad(y.transposeTimes(y).times(0.05)).minus(P.l1().times(0.05));
    Result result = converged(Problem.maximize(objective).columns(14), DEFAULTS);
    assertThat(result.point().map(entry -> Math.abs(entry) < 1e-8 ? 1 : 0).sum())
        .isEqualTo((double) result.zeroEntries())
        .isGreaterThan(50);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 1000})
  void aRunEndsNoWorseThanItBegan(int steps) {
    Problem problem = Problem.maximize(STIEFEL.parse("quad(A) - 0.4 * l1(P)", inputs)).columns(3);
    Result best = converged(problem, DEFAULTS.withRestarts(8));
    Result again =
        STIEFEL.solve(problem, DEFAULTS.withStart(best.point()).withMaxIterations(steps));
    assertThat(again.objective()).isGreaterThan(best.objective() - 1e-6);
    assertThat(again.iterations()).isLessThanOrEqualTo(steps);
  }

  /** The l1 norm, with a proximal map whose step is off by a factor. */
  private record Shrinking(double factor) implements ProximalFunction {
    @Override
    public String name() {
      return "shrinking";
    }

    @Override
    public String description() {
      return "the sum of absolute values";
    }

    @Override
    public double value(Matrix x) {
      return x.map(Math::abs).sum();
    }

    @Override
    public Matrix prox(Matrix x, double step) {
      return x.map(entry -> Math.signum(entry) * Math.max(0, Math.abs(entry) - factor * step));
    }
  }

  private Problem withPlugin(double factor) {
    return Problem.maximize(quad(a).minus(P.apply(new Shrinking(factor)).toObjective().times(0.4)))
        .columns(3);
  }

  @Test
  void aProximalPluginDoesAsTheBuiltInNorm() {
    Result plugin = converged(withPlugin(1), DEFAULTS);
    Result builtIn = maximized("quad(A) - 0.4 * l1(P)", 3);
    assertThat(plugin.objective()).isCloseTo(builtIn.objective(), withinPercentage(1e-5));
    assertThat(plugin.zeroEntries()).isEqualTo(builtIn.zeroEntries()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 2})
  void aWrongProximalMapIsRefusedByName(double factor) {
    assertThatThrownBy(() -> STIEFEL.solve(withPlugin(factor)))
        .isInstanceOf(PluginException.class)
        .hasMessageContaining("shrinking");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          quad(A) - l21(P)                     | newton | l21(P)
          quad(A) + sum(max(P, 0, 1))          | auto   | max takes
          l1(P * min(quad(A), sumsq(X @ P)))   | auto   | cannot be part of a matrix
          quad(A) - l1(P, P)                   | auto   | l1 takes one argument
          quad(A) - l1(P) - sum(sqrt(abs(P)))  | auto   | sqrt(abs(P)) has no subgradient
          min(trace(P.H @ (1j * A) @ P), 1)    | auto   | must be real
          """)
  void whatIsNotSupportedIsRefusedByName(String formula, String solver, String words) {
    assertThatThrownBy(
            () ->
                STIEFEL.solve(
                    Problem.maximize(STIEFEL.parse(formula, inputs)).columns(2),
                    DEFAULTS.withSolver(solver)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }
}
