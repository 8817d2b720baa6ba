package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.name.Names;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Explanation;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.MatrixExpression;
import org.stiefel.Objective;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.MatrixFunction;

/** Matrix notation: what it means, what it becomes, and what it says about mistakes. */
class MatrixFormulasTest {
  private static final Stiefel STIEFEL = Stiefel.load();

  /** At P = the first two columns of I, PᵀAP is diag(1, 2) and PᵀD is diag(2, 3). */
  private static final Inputs INPUTS =
      Inputs.none()
          .with("A", Matrix.ofRowMajor(3, 3, 1, 0, 0, 0, 2, 0, 0, 0, 4))
          .with("D", Matrix.ofRowMajor(3, 2, 2, 0, 0, 3, 1, 1))
          .with("N", Matrix.ofRowMajor(2, 2, 2, 1, 1, 3))
          .with("E", Matrix.ofRowMajor(2, 1, 0, 1))
          .with("up", Matrix.ofRowMajor(3, 3, 1, 1, 0, 0, 1, 0, 0, 0, 1))
          .with("hole", Matrix.identity(3).map(x -> x == 0 ? Double.NaN : x))
          .with("big", Matrix.identity(4))
          .with("v", NdArray.ofRowMajor(new int[] {3}, 1, 2, 3))
          .with("row", Matrix.ofRowMajor(1, 3, 1, 2, 3))
          .with("w", NdArray.ofRowMajor(new int[] {2}, 10, 100))
          .with(
              "S",
              NdArray.ofRowMajor(
                  new int[] {2, 3, 3}, 1, 0, 0, 0, 1, 0, 0, 0, 1, 2, 0, 0, 0, 3, 0, 0, 0, 1));

  private static Problem problem(String formula) {
    return Problem.maximize(STIEFEL.parse(formula, INPUTS)).rows(3).columns(2);
  }

  private static double valueAtStart(Stiefel stiefel, Problem problem) {
    Options options =
        Options.defaults().withStart(Matrix.identity(3).columns(0, 2)).withMaxIterations(0);
    return stiefel.solve(problem, options).objective();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          trace(A @ P @ P') + trace(P.H @ A @ P)         | 6
          quad(A) + logdet(P.T @ A @ P) - log(2)         | 3
          sum((A@P).^2.*P) + sum(2.*P) + 2.**3           | 17
          -sum(A @ P)^2 + sum(-(A @ P).^2)               | -14
          sum(P ./ (D + 1)) * 12 + sum(P.^3)             | 9
          sum(1 / (P + 1)) + sum(P / 2)                  | 6
          sum(v * rowsum(P**2)) + sum(row .* density())  | 6
          v @ A @ P @ w + v.T @ P @ P.T @ v + sum(P.^3)  | 417
          trace(P.T @ diag(v) @ P @ diag(w))             | 210
          sumsq(colsum(A @ P)) + norm(diag(P.T @ A @ P))^2 | 10
          trace(inv(P.T @ A @ P)) + trace(P.T @ inv(A) @ P) | 3
          sumsq(P.T @ up @ P) + trace(P.T @ up @ P)      | 5
          sum(abs(-real(P))) + sum(tanh(0 * P))          | 2
          sum(c * trace(P.T @ B @ P) for B, c in zip(S, w)) | 520
          sum(quad(A) for A in S) + quad(A + A)          | 13
          sum(x * y * sumsq(P) for x in w for y in v)    | 1320
          trace(sum(P.T @ B @ P for B in S))             | 7
          norm(quad(B) for B in S)^2 + sumsq(B @ P for B in S) | 44
          exp(logsumexp(log(quad(B)) for B in S))        | 7
          exp(logsumexp(log(diag(P.T @ A @ P))))         | 3
          sumsq(quad(A, cols=2) * P - D)                 | 3
          quadform(diag(P.T @ A @ P), N)                 | 18
          sum(norm(density())) + 0 * sum(P)              | 2
          trace(P.T @ P) + sumsq(A)                      | 23
          """)
  void formulasMeanWhatTheySay(String formula, double expected) {
    assertThat(valueAtStart(STIEFEL, problem(formula))).isCloseTo(expected, within(1e-11));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          trace(P @ P' @ A)                         | quad(A)
          sum((A @ P) .* P)                         | quad(A)
          trace(P.T @ up @ P)                       | quad(sym(up))
          trace(D.T @ P) / norm(up @ P)             | lin(D)/quad(up.T @ up)^0.5
          sumsq(P.T @ A @ P)                        | frobquad(A)
          trace(P.T @ A @ P @ P.T @ A @ P @ P.T @ A @ P) | quad(A, m=3)
          trace(P.T @ D @ P.T @ D)                  | lin(D, m=2)
          sumsq(up @ P - D)                         | quad(up.T @ up) - 2*lin(up.T @ D) + 15
          sumsq(up - up @ P @ P.T)                  | -quad(up.T @ up) + 4
          trace(P.T @ A @ P @ N)                    | brockett(A, N)
          trace(E.T @ P.T @ A @ P @ E)              | quad(A, cols=2:2)
          sum(v .* rowsum(P.^2))                    | quad(diag(v))
          sum(diag(up @ P @ P.T @ up.T).^2)         | sum(density(up)^2)
          rowsum(P.^2) @ inv(A) @ rowsum(P.^2)      | invquadform(density(), A)
          sum(sumsq(P.T @ B @ P) for B in S)        | frobquad(S[1]) + frobquad(S[2])
          """)
  void whatIsRecognizedBecomesAtoms(String formula, String atoms) {
    assertThat(STIEFEL.explain(problem(formula)).toString())
        .contains("which becomes " + atoms + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          sum((up @ P).^4)                           | true
          sum(logcosh(up @ P - D)) + lin(D)          | true
          -sum(-exp(P)) + sum(diag(P.T @ A @ P).^3)  | true
          sumsq(diag(P.T @ (A - 3 * up) @ P))        | true
          trace(P.T @ up @ P @ (N - 3))              | true
          -sum((up @ P).^4)                          | false
          sum((up @ P).^3)                           | false
          sum(diag(P.T @ (A - 3 * up) @ P).^3)       | false
          sum(log(diag(P.T @ A @ P)))                | false
          """)
  void convexityGivesAGuarantee(String formula, boolean holds) {
    assertThat(STIEFEL.explain(problem(formula)).guarantee().holds()).isEqualTo(holds);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          trace(P.T * A * P)                 | A @ B for the matrix product, or A .* B
          sum(A / A)                         | A ./ B
          sum(P^2)                           | A .^ 2
          trace(P.T @ A @ big @ P)           | P.T @ A is 2×3 and big is 4×4
          sum(A @ P + A)                     | the shapes must be equal
          sum(v .* (A @ P))                  | diag(v) @ X scales the rows
          sum(row + row.T) + quad(A)         | row is 1×3 and row.T is 3×1
          sum(2 @ A @ P)                     | * takes a number
          P.T @ A @ P                        | reduce it, for instance with trace
          logdet(A @ P)                      | logdet needs a square matrix, but A @ P is 3×2
          trace(P, P)                        | takes one argument
          tarce(P.T @ A @ P)                 | did you mean 'trace'
          sum(2 .^ P)                        | an exponent must be a number
          quad(A @ P @ P.T)                  | must not depend on P
          sum(S @ P)                         | S is a stack
          sum(P.^2.^3)                       | a chain of powers
          sum(sum(B @ P) for B in A)         | a loop runs over a stack or a vector
          sum(c for B, c in zip(S, v))       | v has 3 items, but the first in zip has 2
          sum(c for B, c in S)               | a name of its own
          sum(sum(B @ P) for B in S) + sum(B) | missing input
          trace(B for B in S)                | a loop belongs in sum
          sum(hole @ P .^ 3)                 | hole holds NaN
          sum(inv(0 * A) @ P .^ 3)           | inv(0*A) is undefined
          logdet(P.T @ (0 * A) @ P)          | undefined at the start
          sumsq(logsumexp(quad(A), 1) * P .^ 2) | cannot be part of a matrix
          """)
  void mistakesAreNamed(String formula, String message) {
    assertThatThrownBy(() -> valueAtStart(STIEFEL, problem(formula)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -sum(rowsum((X - X @ P @ P.T).^2).^0.4)   | on a kink of rowsum(
          -sum(abs(X @ P).^0.8)                     | on a kink of abs(X @ P)
          trace(inv(P.T @ B @ P) @ P.T @ A @ P)     | on the edge of the domain of inv(P.T @ B @ P)
          -logdet(P.T @ B @ P)                      | edge of the domain of logdet(P.T @ B @ P)
          """)
  void aKinkOrAPoleIsNamed(String formula, String place) {
    for (int seed = 0; seed < 4; seed++) {
      Matrices matrices = new Matrices(seed);
      Matrix factor = matrices.general(4, 6);
      Inputs inputs =
          Inputs.none()
              .with("X", matrices.general(7, 6))
              .with("A", matrices.definite(6))
              .with("B", factor.transposeTimes(factor));
      Problem problem = Problem.maximize(STIEFEL.parse(formula, inputs)).columns(3);
      try {
        Result result = STIEFEL.solve(problem, Options.defaults().withMaxIterations(20_000));
        assertThat(result.status()).isEqualTo(Status.STALLED);
        assertThat(result.notices()).anyMatch(notice -> notice.contains(place));
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageContaining("unbounded");
      }
    }
  }

  @Test
  void aFormulaIsCheckedWhereItIsDefined() {
    assertThat(STIEFEL.check(problem("logdet(P.T @ D)")).passed()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "lbfgs", "newton"})
  void aWeightedFitAgreesWithThePapersMethod(String solver) {
    Matrices matrices = new Matrices(6);
    Matrix a = matrices.general(90, 30).times(matrices.withSpectrum(30, i -> Math.pow(0.9, i)));
    Matrix b = matrices.withSpectrum(5, i -> Math.pow(0.4, i));
    Matrix c =
        a.times(matrices.orthonormal(30, 5)).times(b).plus(matrices.general(90, 5).times(1e-3));
    Inputs inputs = Inputs.none().with("A", a).with("B", b).with("C", c);
    Problem problem = Problem.minimize(STIEFEL.parse("sumsq(A @ P @ B - C)", inputs));
    Result result =
        STIEFEL.solve(problem, Options.defaults().withSolver(solver).withMaxIterations(80));

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    Matrix paper = STIEFEL.solve(problem, Options.defaults().withSolver("npdo-locg")).point();
    assertThat(result.point().minus(paper).norm()).isLessThan(1e-4);
  }

  @Test
  void aShapeErrorPointsAtItsOperator() {
    assertThatThrownBy(() -> STIEFEL.explain(problem("trace(P.T @ A @ big @ P)")))
        .hasMessageEndingWith("\n  trace(P.T @ A @ big @ P)\n                ^");
  }

  @Test
  void aFormulaThatWouldNotFitIsRefusedBeforeAnyWork() {
    Inputs tall =
        Inputs.none().with("L", Matrices.chain(400_000, 1, 0)).with("w", Matrix.zeros(100, 1));
    Function<String, Explanation> explain =
        formula -> STIEFEL.explain(Problem.maximize(STIEFEL.parse(formula, tall)).columns(2));
    assertThatThrownBy(() -> explain.apply("quad(L) + sum(tanh(P @ P.T))"))
        .hasMessageContaining("P @ P.T would be a dense 400000×400000 matrix");
    assertThatThrownBy(() -> explain.apply("trace(P.T @ exp(L) @ P)"))
        .hasMessageContaining("dense 400000×400000");
    assertThatThrownBy(
            () -> explain.apply("sum(quad(L) for a in w for b in w for c in w for d in w)"))
        .hasMessageContaining("loops written out");
    assertThatThrownBy(() -> explain.apply("sum(P" + "'".repeat(5000) + ")"))
        .hasMessageContaining("400 levels");
  }

  @Test
  void anInputNamedPKeepsItsMeaning() {
    Inputs inputs = Inputs.none().with("P", INPUTS.matrix("A"));
    assertThat(valueAtStart(STIEFEL, Problem.maximize(STIEFEL.parse("quad(P) + trace(P)", inputs))))
        .isCloseTo(10, within(1e-12));
  }

  @Test
  void theFluentApiBuildsTheSameObjective() {
    MatrixExpression p = MatrixExpression.unknown();
    Operand a = INPUTS.matrix("A").named("A");
    Objective fluent =
        p.transpose()
            .times(a)
            .times(p)
            .logdet()
            .plus(MatrixExpression.of(a).times(p).map("tanh").power(2).rowSums().norm());
    assertThat(STIEFEL.explain(Problem.maximize(fluent).columns(2)))
        .hasToString(
            STIEFEL
                .explain(problem("logdet(P.T @ A @ P) + norm(rowsum(tanh(A @ P).^2))"))
                .toString());
  }

  /** X², with a gradient that may be wrong, and no rates. */
  private record Square(double error) implements MatrixFunction {
    @Override
    public String name() {
      return "square";
    }

    @Override
    public String description() {
      return "X @ X";
    }

    @Override
    public boolean givesNumber() {
      return false;
    }

    @Override
    public Optional<Local> at(Matrix x) {
      return Optional.of(
          new Local() {
            @Override
            public Matrix value() {
              return x.times(x);
            }

            @Override
            public Matrix gradient(Matrix weights) {
              return weights
                  .times(x.transpose())
                  .plus(x.transposeTimes(weights))
                  .map(entry -> entry + error);
            }
          });
    }
  }

  @Test
  void aPluginAddsAMatrixFunction() {
    Function<MatrixFunction, Result> solve =
        function -> {
          Stiefel stiefel =
              Stiefel.load(
                  binder ->
                      binder
                          .bind(MatrixFunction.class)
                          .annotatedWith(Names.named("square"))
                          .toInstance(function));
          Problem problem =
              Problem.maximize(stiefel.parse("trace(square(P.T @ A @ P))", INPUTS)).columns(2);
          return stiefel.solve(problem, Options.defaults().withSolver("newton"));
        };
    assertThat(solve.apply(new Square(0)).objective()).isCloseTo(20, within(1e-10));
    assertThat(solve.apply(new Square(1)).notices())
        .anyMatch(notice -> notice.contains("is wrong"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "newton", "lbfgs", "npdo-secant", "nepv-locg"})
  void closedFormsAreReached(String solver) {
    Matrices matrices = new Matrices(3);
    Matrix a = matrices.definite(9);
    Matrix x = matrices.general(40, 9);
    double[] top = Matrices.eigenvalues(a);
    Inputs inputs =
        Inputs.none()
            .with("A", a)
            .with("X", x)
            .with("I", Matrix.identity(9))
            .with("N", matrices.withSpectrum(3, i -> i - 0.5));
    Map<String, Double> maxima =
        Map.of(
            "logdet(P.T @ A @ P)",
            Math.log(top[0] * top[1] * top[2]),
            "trace(inv(P.T @ I @ P) @ P.T @ A @ P)",
            top[0] + top[1] + top[2],
            "trace(P.T @ A @ P @ N)",
            1.5 * top[0] + 0.5 * top[1] - 0.5 * top[8],
            "-sum(abs(X - X @ P @ P.T) .* abs(X - X @ P @ P.T))",
            Matrices.sumOfLargest(x.transposeTimes(x), 3) - x.dot(x));
    maxima.forEach(
        (formula, maximum) -> {
          Result result =
              STIEFEL.solve(
                  Problem.maximize(STIEFEL.parse(formula, inputs)).columns(3),
                  Options.defaults().withSolver(solver));
          assertThat(result.status()).as(formula).isEqualTo(Status.CONVERGED);
          assertThat(result.residual()).as(formula).isLessThan(1e-8);
          assertThat(result.objective())
              .as(formula)
              .isCloseTo(maximum, within(1e-9 * Math.abs(maximum)));
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sumsq(C @ P @ R - B)",
        "norm(B - C @ P @ R)^1",
        "sqrt(sumsq(W .* (C @ P @ R - B)) / 30)"
      })
  void anExactFitIsFoundToItsLastDigits(String formula) {
    Matrices matrices = new Matrices(4);
    Matrix c = matrices.general(30, 6);
    Matrix r = matrices.definite(3);
    Matrix planted = matrices.orthonormal(6, 3);
    Inputs inputs =
        Inputs.none()
            .with("C", c)
            .with("R", r)
            .with("B", c.times(planted).times(r))
            .with("W", matrices.general(30, 3).map(w -> w > -1 ? 1 : 0));
    Result result =
        STIEFEL.solve(
            Problem.minimize(STIEFEL.parse(formula, inputs)), Options.defaults().withRestarts(6));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isBetween(0.0, 1e-12);
    assertThat(result.point().minus(planted).norm()).isLessThan(1e-11);
  }
}
