package org.stiefel.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.applications.Samples.ENGINE;
import static org.stiefel.applications.Samples.definite;
import static org.stiefel.applications.Samples.normal;
import static org.stiefel.applications.Samples.sparse;
import static org.stiefel.applications.Samples.trace;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Inputs;
import org.stiefel.Iteration;
import org.stiefel.Optimality;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SparseMatrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Application;

class MaxBetTest {
  private static final Options DEFAULTS = Options.defaults();
  private static final List<Integer> BLOCKS = List.of(5, 3, 6);

  private final Matrix s = normal(14, 14, 1).plus(normal(14, 14, 1).transpose());
  private final Application service = ENGINE.service(Application.class, "maxbet");

  private Result solve(Options options) {
    return MaxBet.solve(ENGINE, s, BLOCKS, 3, options);
  }

  /** Checks feasibility, the KKT condition of each block, and the history. */
  private static void assertStationary(Result result, Matrix s, Matrix m, double sense) {
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    Matrix p = result.point();
    assertThat(result.objective()).isCloseTo(trace(s, p), within(1e-12 * s.norm()));
    int top = 0;
    for (int size : BLOCKS) {
      Matrix block = p.rows(top, top + size);
      Matrix weighted = m.times(p).rows(top, top + size);
      Matrix gradient = s.times(p).rows(top, top + size);
      assertThat(block.transposeTimes(weighted).minus(Matrix.identity(p.columns())).norm())
          .isLessThan(1e-12);
      assertThat(gradient.minus(weighted.times(gradient.transposeTimes(block))).norm())
          .isLessThan(1e-7 * s.norm());
      top += size;
    }
    Truth.assertMonotone(result, sense);
  }

  /** The example of Chu and Watterson, "On a multivariate eigenvalue problem" (1993). */
  @Test
  void findsThePublishedMaximum() {
    Matrix example =
        Matrix.of(
            new double[][] {
              {4.3299, 2.3230, -1.3711, -0.0084, -0.7414},
              {2.3230, 3.1181, 1.0959, 0.1285, 0.0727},
              {-1.3711, 1.0959, 6.4920, -1.9883, -0.1878},
              {-0.0084, 0.1285, -1.9883, 2.4591, 1.8463},
              {-0.7414, 0.0727, -0.1878, 1.8463, 5.8875}
            });
    Result result = MaxBet.solve(ENGINE, example, List.of(2, 3), 1, DEFAULTS.withRestarts(20));
    assertThat(result.objective()).isCloseTo(14.73022, within(1e-5));
    assertThat(result.runs()).isEqualTo(20);
    assertThat(result.runsAtBest()).isPositive();
    assertThat(result.guarantee().holds()).isFalse();
    assertThat(result.optimality()).isEqualTo(Optimality.GLOBAL);
    assertThat(result.multipliers().get(0) + result.multipliers().get(1))
        .isCloseTo(2 * 14.73022, within(2e-5));
  }

  @Test
  void twoBlocksWithoutOwnTermsGiveTheSingularValuesEvenFromASaddle() {
    double[] singular = {5, 3, 2, 1};
    Matrix cross = Matrix.of(8, 8, (i, j) -> Math.abs(i - j) == 4 ? singular[i % 4] : 0);
    Matrix saddle = Matrix.of(8, 2, (i, j) -> i % 4 == j + 2 ? 1 : 0);
    for (Options options : List.of(DEFAULTS, DEFAULTS.withStart(saddle))) {
      Result result = MaxBet.solve(ENGINE, cross, List.of(4, 4), 2, options);
      assertThat(result.objective()).isCloseTo(2 * (5 + 3), within(1e-10));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "npdo-scf", "npdo-locg", "nepv-scf", "nepv-locg"})
  void everySolverAndKindOfMatrixReachesAKktPoint(String solver) {
    for (Operand form : List.of(s, sparse(s), SymmetricOperator.of(14, s::times))) {
      Result result = MaxBet.solve(ENGINE, form, BLOCKS, 3, DEFAULTS.withSolver(solver));
      assertStationary(result, s, Matrix.identity(14), 1);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-120, 1e120})
  void anyScaleWillDo(double scale) {
    Result result = MaxBet.solve(ENGINE, s.times(scale), BLOCKS, 3, DEFAULTS);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective())
        .isCloseTo(scale * solve(DEFAULTS).objective(), within(1e-9 * scale));
  }

  @Test
  void minimizesUnderABlockDiagonalMetric() {
    Matrix full = definite(14, 2);
    IntFunction<Integer> block = i -> i < 5 ? 0 : i < 8 ? 1 : 2;
    Matrix m =
        Matrix.of(14, 14, (i, j) -> block.apply(i).equals(block.apply(j)) ? full.get(i, j) : 0);
    Inputs inputs = Inputs.none().with("S", s).with("blocks", "5, 3,6");
    Problem problem = service.problem(inputs).columns(2).minimized();
    Result result =
        service.solve(ENGINE, problem.metric(SymmetricOperator.of(m)), inputs, DEFAULTS);
    assertStationary(result, s, m, -1);
    assertThatThrownBy(
            () ->
                service.solve(ENGINE, problem.metric(SymmetricOperator.of(full)), inputs, DEFAULTS))
        .hasMessageContaining("block diagonal");
    assertThat(service.explain(ENGINE, problem, inputs).toString())
        .contains("minimize", "blocks of [5, 3, 6] rows", "not guaranteed");
  }

  @Test
  void aBlockTooLargeToDiagonalizeStaysSparse() {
    int n = 3000;
    SparseMatrix.Builder builder = SparseMatrix.builder(n + 3, n + 3);
    Matrix cross = normal(n, 3, 3).map(entry -> entry > 2 ? entry : 0);
    sparse(cross).forEach((i, j, entry) -> builder.add(i, n + j, entry).add(n + j, i, entry));
    double[] squares = Truth.eigenvalues(cross.transposeTimes(cross));
    Options options = DEFAULTS.withStart(normal(n + 3, 2, 4));
    Result result = MaxBet.solve(ENGINE, builder.build(), List.of(n, 3), 2, options);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.solver()).endsWith("newton");
    assertThat(result.objective())
        .isCloseTo(2 * (Math.sqrt(squares[0]) + Math.sqrt(squares[1])), within(1e-9));
  }

  /** Blocks of one row have no tangent directions, so only a long step moves them. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void noFlipOfOneSignGainsAndTheBoundHoldsForAllSigns(int seed) {
    int n = 12;
    Matrix half = normal(n, n, seed);
    Matrix form = half.plus(half.transpose());
    Result result =
        MaxBet.solve(
            ENGINE, form, Collections.nCopies(n, 1), 1, DEFAULTS.withStart(normal(n, 1, seed)));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    for (int flips = 0; flips < 1 << n; flips++) {
      int mask = flips;
      double value =
          trace(
              form,
              Matrix.of(n, 1, (i, j) -> result.point().get(i, 0) * (1 - 2 * (mask >> i & 1))));
      assertThat(value)
          .isLessThan(
              (Integer.bitCount(mask) == 1 ? result.objective() : result.bound().orElseThrow())
                  + 1e-9);
    }
  }

  @Test
  void oneBlockIsTheEigenproblem() {
    Inputs inputs = Inputs.none().with("S", s).with("blocks", 14);
    Result result = service.solve(ENGINE, service.problem(inputs).columns(1), inputs, DEFAULTS);
    assertThat(result.objective()).isCloseTo(Truth.eigenvalues(s)[0], within(1e-10));
    assertThat(result.guarantee().holds()).isTrue();
  }

  @Test
  void budgetsEndTheRunWithItsBestPoint() {
    Result limited = solve(DEFAULTS.withMaxIterations(2));
    assertThat(limited.status()).isEqualTo(Status.MAX_ITERATIONS);
    assertThat(limited.iterations()).isEqualTo(2);
    assertThat(limited.blockProducts()).isGreaterThan(2);
    assertThat(solve(DEFAULTS.withMaxTime(Duration.ZERO)).status()).isEqualTo(Status.MAX_TIME);
    Result exact = solve(DEFAULTS.withTolerance(0));
    assertThat(exact.status()).isEqualTo(Status.CONVERGED);
    assertThat(exact.residual()).isLessThan(1e-13);
    assertThat(exact.iterations()).isLessThan(100);

    List<Iteration> heard = new ArrayList<>();
    Result cancelled =
        solve(
            DEFAULTS
                .withRestarts(5)
                .withListener(heard::add)
                .withCancellation(() -> heard.size() > 1));
    assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
    assertThat(cancelled.history()).hasSameSizeAs(heard);
    assertThat(cancelled.objective()).isCloseTo(heard.get(1).objective(), within(1e-12));
    assertThat(cancelled.notices()).containsExactly("only 1 of 5 runs were made: cancelled");
  }

  @Test
  void theSeedAloneDecidesTheResult() {
    Options options = DEFAULTS.withRestarts(11).withSeed(7);
    Result alone = solve(options.withThreads(1));
    Result shared = solve(options.withThreads(2));
    assertThat(shared.point().minus(alone.point()).norm()).isLessThan(1e-6);
    assertThat(shared.runsAtBest()).isEqualTo(alone.runsAtBest());
  }

  @Test
  void badInputIsNamed() {
    assertThatThrownBy(() -> MaxBet.solve(ENGINE, s, List.of(5, 5), 1, DEFAULTS))
        .hasMessageContaining("add up to 14");
    assertThatThrownBy(() -> MaxBet.solve(ENGINE, s, BLOCKS, 4, DEFAULTS))
        .hasMessageContaining("block 2 has only 3 rows");
    assertThatThrownBy(() -> MaxBet.solve(ENGINE, normal(14, 14, 1), BLOCKS, 1, DEFAULTS))
        .hasMessageStartingWith("S is not symmetric");
    assertThatThrownBy(() -> solve(DEFAULTS.withSolver("nepv"))).hasMessageContaining("nepv-scf");
    Inputs inputs = Inputs.none().with("S", s).with("blocks", 2.5);
    assertThatThrownBy(() -> service.solve(ENGINE, service.problem(inputs), inputs, DEFAULTS))
        .hasMessageContaining("whole numbers");
  }
}
