package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;
import static org.stiefel.engine.ComplexMatrices.realForm;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Certify;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Objective;
import org.stiefel.Optimality;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.ComplexSparseMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.solver.Ascent;

/** Complex problems against closed forms and against their real embeddings. */
class ComplexProblemsTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final Options DEFAULTS = Options.defaults();

  private final Matrices reals = new Matrices(1);
  private final ComplexMatrices matrices = new ComplexMatrices(reals);
  private final ComplexMatrix a = matrices.hermitian(20);
  private final ComplexMatrix b = matrices.definite(20);
  private final ComplexMatrix d = matrices.general(20, 3);
  private final Inputs inputs = Inputs.none().with("A", a).with("B", b).with("D", d);

  private static Result solved(Problem problem, Options options, double objective) {
    Result result = STIEFEL.solve(problem, options);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.isComplex()).isTrue();
    assertThat(result.objective()).isCloseTo(objective, withinPercentage(1e-6));
    return result;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "auto",
        "nepv-scf",
        "nepv-locg",
        "nepv-pulay",
        "npdo-scf",
        "npdo-locg",
        "npdo-secant",
        "newton",
        "lbfgs"
      })
  void everySolverAgreesWithTheRealEmbedding(String solver) {
    Options options = DEFAULTS.withSolver(solver);
    Result top =
        solved(
            Problem.maximize(quad(a)).columns(3),
            options,
            Matrices.sumOfLargest(realForm(a), 6) / 2);
    assertThat(top.optimality()).isEqualTo(Optimality.GLOBAL);
    assertThat(ComplexMatrices.drift(top.complexPoint())).isLessThan(1e-12);
    solved(
        Problem.maximize(quad(a).dividedBy(quad(b))).columns(3),
        options,
        Matrices.bestTraceRatio(realForm(a), realForm(b), 6));
    solved(Problem.maximize(lin(d)), options, Matrices.nuclearNorm(realForm(d)) / 2);

    // The embedding is a relaxation, so it is exact where its global maximum has the same value.
    Result embedded = STIEFEL.solve(Problem.maximize(quad(realForm(a)).plus(lin(realForm(d)))));
    assertThat(embedded.optimality()).isEqualTo(Optimality.GLOBAL);
    Result both = solved(Problem.maximize(quad(a).plus(lin(d))), options, embedded.objective() / 2);
    assertThat(realForm(both.complexPoint()).minus(embedded.point()).norm()).isLessThan(1e-5);
  }

  @Test
  void aMetricMayBeRealOrComplexAndSoMayTheMatrix() {
    Matrix plain = reals.definite(20);
    for (List<Operand> pair :
        List.<List<Operand>>of(List.of(a, b), List.of(a, plain), List.of(reals.symmetric(20), b))) {
      ComplexMatrix m = pair.get(1).toComplex();
      Problem embedded =
          Problem.maximize(quad(realForm(pair.get(0).toComplex())))
              .metric(SymmetricOperator.of(realForm(m)))
              .columns(6);
      Problem problem =
          Problem.maximize(quad(pair.get(0))).metric(SymmetricOperator.of(pair.get(1))).columns(3);
      ComplexMatrix p =
          solved(problem, DEFAULTS, STIEFEL.solve(embedded).objective() / 2).complexPoint();
      assertThat(p.adjointTimes(m.times(p)).minus(Matrix.identity(3).toComplex()).norm())
          .isLessThan(1e-11);
    }
  }

  @Test
  void theCanonicalBasisFixesPhases() {
    Problem problem = Problem.maximize(quad(a)).columns(3);
    ComplexMatrix p = STIEFEL.solve(problem, DEFAULTS.withSolver("newton")).complexPoint();
    ComplexMatrix other =
        STIEFEL.solve(problem, DEFAULTS.withSolver("npdo-locg").withSeed(5)).complexPoint();
    assertThat(p.minus(other).norm()).isLessThan(1e-5);
    for (int column = 0; column < 3; column++) {
      int j = column;
      int largest =
          IntStream.range(0, 20)
              .boxed()
              .max(Comparator.comparingDouble(i -> Math.hypot(p.real(i, j), p.imaginary(i, j))))
              .orElseThrow();
      assertThat(p.real(largest, j)).isPositive();
      assertThat(p.imaginary(largest, j)).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"auto,true", "nepv-locg,true", "newton,true", "auto,false", "nepv-locg,false"})
  void sparseAndMatrixFreeOperatorsHaveTheirGaugesEigenvalues(String solver, boolean stored) {
    ComplexSparseMatrix laplacian = ComplexMatrices.gauged(Matrices.laplacian(30));
    Operand operator = stored ? laplacian : SymmetricOperator.hermitian(900, laplacian::times);
    Result result =
        solved(
            Problem.minimize(quad(operator)).columns(4),
            DEFAULTS.withSolver(solver).withCertify(Certify.ALWAYS),
            Arrays.stream(Matrices.laplacianEigenvalues(30), 0, 4).sum());
    assertThat(result.optimality()).isEqualTo(Optimality.GLOBAL);
    assertThat(result.optimalityReason()).contains(stored ? "sparse factorization" : "Lanczos");
  }

  @Test
  void twoUnknownsFindSingularVectors() {
    ComplexMatrix c = matrices.general(9, 3);
    Inputs two = Inputs.none().with("C", c).withUnknown("U", 3).withUnknown("V", 3);
    Result result =
        solved(
            Problem.maximize(STIEFEL.parse("real(trace(U.H @ C @ V))", two)),
            DEFAULTS,
            Matrices.nuclearNorm(realForm(c)) / 2);
    Map<String, ComplexMatrix> found = result.complexUnknowns();
    assertThat(found.get("U").dot(c.times(found.get("V"))))
        .isCloseTo(result.objective(), within(1e-10));
  }

  @Test
  void theBestPrecoderTakesTheStrongestModes() {
    ComplexMatrix h = matrices.general(6, 20);
    double[] gains = Matrices.eigenvalues(realForm(h.adjointTimes(h)));
    double capacity = Arrays.stream(gains, 0, 6).map(Math::log1p).sum() / 2;
    Inputs channel =
        Inputs.none().with("H", h).with("I", Matrix.identity(3)).with("J", Matrix.identity(6));
    for (String text : List.of("logdet(I + P' @ H' @ H @ P)", "logdet(J + H @ P @ P.H @ H.H)")) {
      solved(Problem.maximize(STIEFEL.parse(text, channel)).columns(3), DEFAULTS, capacity);
    }
  }

  @Test
  void realDataMayHaveABetterComplexOptimum() {
    Matrix skew = Matrix.ofRowMajor(2, 2, 0, 1, -1, 0);
    Problem problem =
        Problem.maximize(STIEFEL.parse("sumsq(P.H @ K @ P)", Inputs.none().with("K", skew)))
            .columns(1);
    assertThat(STIEFEL.solve(problem).objective()).isCloseTo(0, within(1e-20));
    solved(problem.complex(), DEFAULTS, 1);
  }

  @Test
  void aUsersComplexFunctionIsSolvedAndChecked() {
    Problem problem =
        Problem.maximize(
                Objective.ofComplex("mine", p -> p.dot(a.times(p)), p -> a.times(p).times(2)))
            .rows(20)
            .columns(2);
    solved(problem, DEFAULTS, Matrices.sumOfLargest(realForm(a), 4) / 2);
    assertThat(STIEFEL.check(problem).passed()).isTrue();
    Objective conjugated = Objective.ofComplex("wrong", p -> p.dot(d), p -> d.conjugate());
    assertThat(STIEFEL.check(Problem.maximize(conjugated).rows(20).columns(3)).passed()).isFalse();
  }

  private static void assertRefused(ThrowingCallable call, String... words) {
    assertThatThrownBy(call)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void codeForRealMatricesIsRefusedByName() {
    Objective mine = Objective.of("mine", Matrix::trace, p -> p);
    assertRefused(() -> STIEFEL.solve(Problem.maximize(lin(d).plus(mine))), "mine", "only real");
    assertRefused(
        () -> Solvers.solve(Problem.maximize(quad(a).plus(lin(d))), DEFAULTS, Ascent::point),
        "the solver mine",
        "only real");
    assertRefused(() -> STIEFEL.solve(Problem.maximize(lin(d))).point(), "complex");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          trace(P.H @ D)                             | real(
          trace(P.T @ A @ P)                         | .H, not .T
          1e12 * trace(P.H @ A @ P) + trace(P.H @ D) | real(
          logdet(P.H @ D)                            | real(
          (1e7 + trace(P.H @ D))^2                   | real(
          tanh(50 * trace(P.H @ D))                  | real(
          logsumexp(trace(P.H @ D), quad(A))         | an argument of
          quad(A.T @ B)                              | not Hermitian
          quad(A)^1j                                 | must be real
          """)
  void whatIsNotRealOrNotHermitianIsRefused(String text, String words) {
    assertRefused(
        () -> STIEFEL.solve(Problem.maximize(STIEFEL.parse(text, inputs)).columns(3)), words);
  }

  @Test
  void aPoleOfTanhIsNoOptimum() {
    Inputs jordan = Inputs.none().with("C", Matrix.ofRowMajor(2, 2, 0, 4, 0, 0));
    Objective unbounded = STIEFEL.parse("real(tanh(trace(P.H @ C @ P)))", jordan);
    Result result =
        STIEFEL.solve(Problem.maximize(unbounded).columns(1).complex(), DEFAULTS.withSeed(2));
    assertThat(result.status()).isEqualTo(Status.STALLED);
    assertThat(result.notices()).anyMatch(notice -> notice.contains("tanh"));
  }

  @Test
  void aComplexSymmetricMatrixIsNotHermitian() {
    ComplexMatrix symmetric = ComplexMatrix.of(reals.symmetric(20), reals.symmetric(20));
    SparseMatrix chain = Matrices.chain(500, 1, 0);
    for (Operand matrix :
        List.of(
            symmetric,
            ComplexSparseMatrix.of(chain, chain),
            SymmetricOperator.hermitian(20, symmetric::times))) {
      assertRefused(
          () -> STIEFEL.solve(Problem.maximize(quad(matrix)).columns(2)), "not Hermitian");
    }
    assertRefused(
        () -> STIEFEL.solve(Problem.maximize(quad(a)).columns(20).proper()), "real rotations");
  }
}
