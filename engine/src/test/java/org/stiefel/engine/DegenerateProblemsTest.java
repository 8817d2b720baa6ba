package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.spi.SolverStrategy;

/** {@code -Dstiefel.problems=10000} makes the long run. */
class DegenerateProblemsTest {
  private static final Stiefel STIEFEL = Stiefel.load();

  @Test
  void noSolverCrashesOrClaimsTooMuch() {
    int count = Integer.getInteger("stiefel.problems", 600);
    Map<String, Integer> tally = new TreeMap<>();
    List<String> faults = new ArrayList<>();
    for (int seed = 0; seed < count; seed++) {
      DegenerateProblem problem = new DegenerateProblem(seed);
      try {
        Result result = problem.solve(STIEFEL);
        tally.merge(result.status() + "/" + result.optimality(), 1, Integer::sum);
        problem
            .fault(STIEFEL, result)
            .or(
                () ->
                    Optional.of("did not converge")
                        .filter(ignored -> result.status() != Status.CONVERGED))
            .ifPresent(fault -> faults.add(problem + ": " + fault + "; " + result));
      } catch (RuntimeException e) {
        faults.add(problem + ": " + e + " at " + Arrays.asList(e.getStackTrace()).subList(0, 4));
      }
    }
    System.out.println(count + " degenerate problems: " + tally + ", " + faults.size() + " faults");
    assertThat(faults).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {3887, 4343})
  void aLevelShiftThatKeepsGrowingEndsTheRun(int seed) {
    Result result =
        STIEFEL.solve(
            new RandomFormula(seed).problem(STIEFEL), Options.defaults().withSolver("npdo-scf"));
    assertThat(result.status()).isIn(Status.STALLED, Status.CONVERGED);
    assertThat(result.iterations()).isLessThan(5000);
  }

  /** All eigenvalues of Λ are rounding here, so its eigenvectors turn at every step. */
  @Test
  void aNullSpaceIsRecognizedAsSoonAsItIsReached() {
    Result result = new DegenerateProblem(9999).solve(STIEFEL);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isBetween(-1e-13, 1e-13);
  }

  /** The local test's tridiagonal matrix has a cluster of nearly a hundred eigenvalues here. */
  @Test
  void aHessianOfRankOneIsTested() {
    Result result = STIEFEL.solve(new RandomFormula(3802).problem(STIEFEL));
    assertThat(result.objective()).isBetween(0.0, 1e-25);
  }

  /** A few drawn formulas have no KKT point to find: a kink, or an optimum at a domain's edge. */
  @Test
  void randomFormulasClimbUnderEverySolverAndNearlyAllConverge() {
    int count = Integer.getInteger("stiefel.problems", 600) / 2;
    List<String> unfinished = new ArrayList<>();
    List<SolverStrategy> solvers = STIEFEL.services(SolverStrategy.class);
    for (int seed = 0; seed < count; seed++) {
      RandomFormula drawn = new RandomFormula(seed);
      Options options =
          Options.defaults()
              .withSolver(solvers.get(seed % solvers.size()).name())
              .withMaxIterations(5000);
      Result result = STIEFEL.solve(drawn.problem(STIEFEL), options);
      assertThat(result.notices().toString())
          .as("seed %d: %s", seed, drawn)
          .doesNotContain("Ansatz");
      assertThat(
              (drawn.minimize ? -1 : 1)
                  * (result.objective() - result.history().get(0).objective()))
          .isGreaterThan(-1e-12);
      if (result.status() != Status.CONVERGED) {
        unfinished.add(seed + " " + drawn + ": " + result);
      }
    }

    assertThat(unfinished).hasSizeLessThan(count / 40);
  }
}
