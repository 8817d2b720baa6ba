package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Explanation;
import org.stiefel.Inputs;
import org.stiefel.Objective;
import org.stiefel.Optimality;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;

/** Fourth-order operators, which only a factorization solves, against their closed-form spectra. */
class StiffProblemsTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final int N = 900;
  private static final SparseMatrix BEAM = Matrices.chain(N, 2, 0);
  private static final SparseMatrix STRING = Matrices.chain(N, 1, 0);
  private static final SymmetricOperator IDENTITY =
      SymmetricOperator.diagonal(DoubleStream.generate(() -> 1).limit(N).toArray());

  private static void assertEigenvalues(Result result, double power, double shift) {
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.eigenvalues()).hasSize(3);
    for (int j = 0; j < 3; j++) {
      assertThat(result.eigenvalues().get(j) - shift)
          .isCloseTo(Math.pow(Matrices.chainEigenvalue(N, j + 1), power), withinPercentage(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "nepv-scf", "nepv-locg", "newton"})
  void aBeamsLowestModesAreFoundAndProved(String solver) {
    Result result =
        STIEFEL.solve(
            Problem.minimize(quad(BEAM)).columns(3), Options.defaults().withSolver(solver));
    assertEigenvalues(result, 2, 0);
    assertThat(result.optimality()).isEqualTo(Optimality.GLOBAL);
    assertThat(result.optimalityReason()).contains("inertia");
    assertThat(result.iterations()).isLessThan(60);
  }

  @Test
  void theShiftIsFoundWhereZeroIsNoGuide() {
    double shift = -0x1p-20;
    assertEigenvalues(
        STIEFEL.solve(Problem.minimize(quad(Matrices.chain(N, 2, shift))).columns(3)), 2, shift);
  }

  @Test
  void aStiffMetricIsFactored() {
    SymmetricOperator metric = SymmetricOperator.of(BEAM);
    assertEigenvalues(
        STIEFEL.solve(Problem.maximize(quad(STRING)).columns(3).metric(metric)), -1, 0);
  }

  @Test
  void aStiffDenominatorIsProvedDefinite() {
    Problem problem = Problem.maximize(quad(IDENTITY).dividedBy(quad(BEAM))).columns(1);
    assertThat(STIEFEL.explain(problem).toString())
        .contains("a sparse factorization")
        .doesNotContain("evidence");
    assertThat(STIEFEL.solve(problem).objective())
        .isCloseTo(Math.pow(Matrices.chainEigenvalue(N, 1), -2), withinPercentage(1e-3));
  }

  /** With ρ = 1/n throughout, ρᵀL⁻²ρ = ‖L⁻¹ρ‖², and L⁻¹ρ is a parabola. */
  @Test
  void aStiffInverseIsExact() {
    Objective energy = STIEFEL.parse("invquadform(density(), L)", Inputs.none().with("L", BEAM));
    Options idle = Options.defaults().withStart(Matrix.of(N, 1, (i, j) -> 1)).withMaxIterations(0);
    double expected =
        IntStream.rangeClosed(1, N).mapToDouble(i -> Math.pow(0.5 * i * (N + 1 - i) / N, 2)).sum();
    assertThat(STIEFEL.solve(Problem.minimize(energy), idle).objective())
        .isCloseTo(expected, withinPercentage(1e-3));
  }

  @Test
  void aBarelyIndefiniteDenominatorIsRefusedByName() {
    Operand b = Matrices.chain(N, 1, -1.01 * Matrices.chainEigenvalue(N, 1)).named("B");
    assertThatThrownBy(
            () -> STIEFEL.explain(Problem.maximize(quad(IDENTITY).dividedBy(quad(b))).columns(1)))
        .hasMessageContaining("B to be positive semidefinite, but it is indefinite");
  }

  @Test
  void aDenominatorThatFoolsLanczosIsRefusedWhenItChangesSign() {
    int n = 3000;
    SparseMatrix b = Matrices.chain(n, 1, -2 * Matrices.chainEigenvalue(n, 1));
    Operand identity = SymmetricOperator.of(n, x -> x);
    Problem problem =
        Problem.maximize(
                quad(identity).dividedBy(quad(SymmetricOperator.of(n, b::times).named("B"))))
            .columns(1);
    Explanation explanation = STIEFEL.explain(problem);
    assertThat(explanation.guarantee().reason()).contains("evidence");
    assertThat(explanation.toString()).contains("B is taken to be positive definite");
    assertThatThrownBy(() -> STIEFEL.solve(problem))
        .hasMessageContaining("the denominator quad(B) changes sign");
  }
}
