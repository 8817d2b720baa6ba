package org.example.quartic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.stiefel.Objective;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.engine.AtomVerdict;
import org.stiefel.engine.Stiefel;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.SolverStrategy;

class QuarticTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final int ORDER = 8;
  private static final int SAMPLES = 4000;

  private final Random random = new Random(1);

  @Test
  void keepsWhatItDeclares() {
    AtomVerdict verdict = Stiefel.check(new Quartic());
    assertTrue(verdict.passed(), verdict::toString);
  }

  static List<String> solvers() {
    return STIEFEL.services(SolverStrategy.class).stream().map(SolverStrategy::name).toList();
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void recoversAPlantedDictionary(String solver) {
    Matrix dictionary = randomOrthogonal();
    Matrix codes =
        Matrix.of(SAMPLES, ORDER, (i, j) -> random.nextDouble() < 0.2 ? random.nextGaussian() : 0);
    Objective sparsity = Objective.call("quartic", codes.times(dictionary.transpose()));

    Result result =
        STIEFEL.solve(
            Problem.maximize(sparsity).columns(ORDER), Options.defaults().withSolver(solver));

    assertEquals(Status.CONVERGED, result.status());
    assertTrue(result.guarantee().holds(), result.guarantee().reason());
    // Order and signs cannot be recovered, so each planted column need only match some column.
    Matrix cosines = dictionary.transposeTimes(result.point()).map(Math::abs);
    for (int i = 0; i < ORDER; i++) {
      int planted = i;
      double best =
          IntStream.range(0, ORDER).mapToDouble(j -> cosines.get(planted, j)).max().orElseThrow();
      assertEquals(1, best, 0.01, "the cosine of planted column " + planted);
    }
  }

  /** A product of random Householder reflections. */
  private Matrix randomOrthogonal() {
    Matrix q = Matrix.identity(ORDER);
    for (int i = 0; i < ORDER; i++) {
      Matrix v = Matrix.of(ORDER, 1, (row, column) -> random.nextGaussian());
      q = q.minus(v.times(v.transposeTimes(q)).times(2 / v.dot(v)));
    }
    return q;
  }
}
