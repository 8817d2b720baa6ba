package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.stiefel.atoms.trace.TraceAtoms.density;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Problem;
import org.stiefel.engine.AtomVerdict.Finding;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Monotonicity;

/** Checks at a problem's own inputs: sound atoms pass in any units, and faults still show. */
class ProblemCheckTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final String EVERY_ATOM =
      "quad(A) + quad(A, m=2) + quad(B) + quad(B, m=3) + frobquad(A) + frobquad(B) + lin(D)"
          + " + lin(D, m=2) + froblin(D) + sum(density()) + sum(density(F)) + quad(A, cols=1)";

  private final Random random = new Random(1);

  private Matrix gaussian(int rows, int columns) {
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  private Matrix symmetric(int n) {
    Matrix x = gaussian(n, n);
    return x.plus(x.transpose());
  }

  private Matrix gram(int rank, int n) {
    Matrix x = gaussian(rank, n);
    return x.transposeTimes(x);
  }

  private static Matrix graded(Matrix a, double[] sizes, double unit) {
    return Matrix.of(a.rows(), a.rows(), (i, j) -> unit * a.get(i, j) * (sizes[i] * sizes[j]));
  }

  /** In the last three, a metric is near singular or magnifies an eigenvalue near rounding. */
  static IntStream seeds() {
    return IntStream.concat(
        IntStream.range(0, Integer.getInteger("problems", 30)), IntStream.of(104, 281, 561));
  }

  /** Any shape, with graded rows, extreme units, low rank and ill-conditioned metrics. */
  private Problem awkward(int seed, String formula) {
    random.setSeed(7919L * seed);
    int n = new int[] {1, 2, 5, 8, 12}[seed % 5];
    int k = new int[] {1, n, (n + 1) / 2}[seed % 3];
    double steepness = 6 * random.nextInt(3);
    double[] sizes = random.doubles(n).map(u -> Math.pow(10, steepness * (u - 0.5))).toArray();
    double unit = Math.pow(10, 30 * (random.nextInt(3) - 1));
    Inputs inputs =
        Inputs.none()
            .with("A", graded(symmetric(n), sizes, unit))
            .with("B", graded(gram(1 + random.nextInt(n + 2), n), sizes, unit))
            .with("D", gaussian(n, k).times(unit))
            .with("F", gaussian(3, n).times(unit));
    Problem problem = Problem.maximize(STIEFEL.parse(formula, inputs)).columns(k);
    Matrix nearSingular = gram(Math.max(1, n / 2), n).plus(Matrix.identity(n).times(1e-7));
    return switch (random.nextInt(4)) {
      case 0 -> problem;
      case 1 -> problem.metric(SymmetricOperator.of(graded(gram(2 * n, n), sizes, unit)));
      case 2 -> problem.metric(SymmetricOperator.of(gram(2 * n, n).times(1e10)));
      default -> problem.metric(SymmetricOperator.of(nearSingular));
    };
  }

  private static void assertPasses(Problem problem) {
    AtomVerdict verdict = STIEFEL.check(problem);
    assertThat(verdict.passed()).as("%s", verdict).isTrue();
  }

  private static void assertFails(Problem problem, String check) {
    assertThat(STIEFEL.check(problem).failures()).extracting(Finding::check).contains(check);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void builtInAtomsPassOnAwkwardInputs(int seed) {
    assertPasses(awkward(seed, EVERY_ATOM));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("org.stiefel.engine.AtomCheckTest#faults")
  void eachFaultShowsInAnyUnits(String check, TestAtom atom) {
    // Some faults show only on indefinite inputs, and some only on those that a bound covers.
    Matrix definite = gram(9, 7);
    Matrix indefinite = symmetric(7);
    boolean block = check.equals("Q rule");
    for (double unit : new double[] {1e-40, 1, 1e40}) {
      assertThat(
              IntStream.range(0, 2)
                  .mapToObj(i -> (i == 0 ? definite : indefinite).times(unit))
                  .map(a -> Objective.call(atom, block ? a.columns(0, 3) : a))
                  .flatMap(f -> STIEFEL.check(Problem.maximize(f).columns(3)).failures().stream()))
          .extracting(Finding::check)
          .contains(check);
    }
  }

  @Test
  void largeOperatorsAreOnlyApplied() {
    int n = 60_000;
    SparseMatrix chain = Matrices.chain(n, 1, 1);
    AtomicInteger widest = new AtomicInteger();
    SymmetricOperator free =
        SymmetricOperator.of(
            n,
            x -> {
              widest.accumulateAndGet(x.columns(), Math::max);
              return chain.times(x);
            });
    assertPasses(Problem.maximize(quad(free, 2).plus(quad(chain))).columns(2));
    assertThat(widest.get()).isLessThan(20);

    TestAtom wrong =
        TestAtom.with(atom -> atom.derivative = core -> Matrix.identity(2).times(1.001));
    assertFails(
        Problem.maximize(Objective.call(wrong, chain))
            .columns(2)
            .metric(SymmetricOperator.of(Matrices.chain(n, 1, 3))),
        "gradient");
  }

  @Test
  void aBoundIsNotHeldAgainstInputsThatItExcludes() {
    AtomVerdict verdict =
        STIEFEL.check(Problem.maximize(Objective.call(new TestAtom(), symmetric(6))).columns(2));
    assertThat(verdict.passed()).isTrue();
    assertThat(verdict.findings())
        .extracting(Finding::check)
        .contains("NEPv bound")
        .doesNotContain("NPDo bound");
    assertThat(verdict.omissions()).singleElement().asString().contains("NPDo", "semidefinite");
  }

  private static Problem entrywise(DoubleUnaryOperator value, DoubleUnaryOperator slope) {
    return Problem.maximize(Objective.of("f", p -> p.map(value).sum(), p -> p.map(slope)))
        .rows(200)
        .columns(3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.01, -1, 0})
  void lambdasAreJudgedByTheirGradientAlone(double factor) {
    for (Problem problem :
        new Problem[] {
          entrywise(x -> x * x * x, x -> factor * 3 * x * x),
          entrywise(x -> 1e-200 * x, x -> factor * 1e-200),
          entrywise(Math::abs, x -> factor * Math.signum(x)),
          entrywise(x -> Math.sin(1e4 * x), x -> factor * 1e4 * Math.cos(1e4 * x)),
          entrywise(x -> 1e4 + Math.exp(x), x -> factor * Math.exp(x)),
          entrywise(x -> 1e4 + Math.exp(x) - 1e4, x -> factor * Math.exp(x))
        }) {
      if (factor == 1) {
        assertPasses(problem);
      } else {
        assertFails(problem, "gradient");
      }
    }
  }

  @Test
  void valuesOfFewDigitsRaiseNoAlarm() {
    assertPasses(entrywise(x -> (float) Math.exp(x), Math::exp));
    assertPasses(entrywise(x -> 1e12 + Math.exp(x) - 1e12, Math::exp));
    assertPasses(entrywise(x -> 1e20 + x, x -> 1));
    assertPasses(entrywise(x -> 0, x -> 0));
  }

  private static Objective cube(double factor, Objective x) {
    return Objective.compose(
        "cube",
        Composition.of(
            y -> y[0] * y[0] * y[0],
            y -> new double[] {factor * y[0] * y[0]},
            Curvature.UNKNOWN,
            Monotonicity.UNKNOWN),
        x);
  }

  @Test
  void eachDistinctPartIsCheckedOnceAndTheCulpritIsNamed() {
    Matrix a = gram(8, 6).times(1e-20);
    Objective sound = cube(3, quad(a)).plus(quad(a).power(2));
    AtomVerdict verdict =
        STIEFEL.check(
            Problem.minimize(sound.plus(Objective.call("sum", cube(2, density())))).columns(2));
    assertThat(verdict.findings())
        .filteredOn(finding -> finding.check().equals("gradient"))
        .extracting(Finding::variant, Finding::passed)
        .containsExactly(
            tuple("quad(A)", true),
            tuple("cube(quad(A))", true),
            tuple("density()", true),
            tuple("cube_2(density())", false));
  }

  @Test
  void dearAtomsAreEvaluatedSeldom() {
    AtomicInteger evaluations = new AtomicInteger();
    TestAtom dear =
        TestAtom.with(
            atom -> {
              atom.declaration =
                  Declaration.none().rotationInvariant().withNepvMatrix().withDearEvaluations();
              atom.value =
                  at -> {
                    evaluations.incrementAndGet();
                    return at.core("A").trace();
                  };
            });
    assertPasses(Problem.maximize(Objective.call(dear, symmetric(6))).columns(2));
    assertThat(evaluations.get()).isLessThanOrEqualTo(12);
  }

  @Test
  void refusedInputsAreThrownAndCrashesAreFound() {
    TestAtom picky =
        TestAtom.with(
            atom ->
                atom.value =
                    at -> {
                      throw new InvalidInputException("k must be even");
                    });
    Matrix a = symmetric(4);
    assertThatThrownBy(() -> STIEFEL.check(Problem.maximize(Objective.call(picky, a)).columns(1)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("k must be even");
    assertFails(entrywise(x -> Double.NaN, x -> 0), "evaluation");
  }
}
