package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.Objective;
import org.stiefel.Options;
import org.stiefel.PluginException;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Bound;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Curvature;
import org.stiefel.spi.Declaration;
import org.stiefel.spi.Monotonicity;

/** Plugins and callbacks that go wrong are named. */
class MisbehaviourTest {
  private static final Stiefel STIEFEL = Stiefel.load();

  private final Matrix a = new Matrices(1).symmetric(20);

  private void assertNamed(Objective objective, Options options, String... words) {
    assertThatThrownBy(
            () -> STIEFEL.solve(Problem.maximize(objective).rows(20).columns(2), options))
        .isInstanceOf(PluginException.class)
        .hasMessageContainingAll(words);
  }

  private void assertNamed(Objective objective, String... words) {
    assertNamed(objective, Options.defaults(), words);
  }

  private static <T> T fail() {
    throw new IllegalStateException("out of order");
  }

  @Test
  void atoms() {
    assertNamed(
        Objective.call(TestAtom.with(atom -> atom.value = at -> Double.NaN), a),
        "suspect(A)",
        "NaN");
    assertNamed(
        Objective.call(TestAtom.with(atom -> atom.derivative = core -> Matrix.zeros(3, 1)), a),
        "suspect(A)",
        "3×1");
    assertNamed(
        Objective.call(TestAtom.with(atom -> atom.matrix = (at, out) -> fail()), a),
        "suspect(A)",
        "out of order");
  }

  @Test
  void usersFunctions() {
    assertNamed(Objective.of("mine", Matrix::sum, p -> p.times(Double.NaN)), "mine", "NaN");
    assertNamed(Objective.of("mine", Matrix::sum, p -> null), "mine", "null");
    Composition shortGradient =
        Composition.of(x -> x[0], x -> new double[2], Curvature.AFFINE, Monotonicity.INCREASING);
    assertNamed(Objective.compose("phi", shortGradient, quad(a)), "phi", "2 entries");
  }

  @Test
  void operators() {
    assertNamed(quad(SymmetricOperator.of(20, Matrix::transpose).named("K")), "operator K", "4×20");
    AtomicInteger calls = new AtomicInteger();
    assertNamed(
        quad(
            SymmetricOperator.of(
                20, x -> a.times(x).times(calls.incrementAndGet() > 2 ? Double.NaN : 1))),
        "operator A",
        "NaN");
  }

  @Test
  void optionsCallbacks() {
    assertNamed(
        quad(a), Options.defaults().withListener(step -> fail()), "listener", "out of order");
    Options options = Options.defaults().withSolver("nepv-locg");
    assertNamed(
        quad(a),
        options.withPreconditioner(SymmetricOperator.of(20, x -> fail())),
        "preconditioner",
        "out of order");
  }

  @ParameterizedTest
  @ValueSource(strings = {"npdo-scf", "npdo-locg", "nepv-scf", "nepv-locg"})
  void aFalseDeclarationIsReportedAndTheSolveGoesOn(String solver) {
    // It claims to need no semidefinite input, and it does.
    TestAtom boastful =
        TestAtom.with(
            atom ->
                atom.declaration = Declaration.npdo(Bound.inequality(1, 1)).rotationInvariant());
    Matrix negative = a.minus(Matrix.identity(20).times(5));
    Objective objective =
        Objective.call(boastful, negative).plus(Objective.call("froblin", Matrix.zeros(20, 1)));
    Result result =
        STIEFEL.solve(
            Problem.maximize(objective).columns(2), Options.defaults().withSolver(solver));
    assertThat(result.guarantee().holds()).isFalse();
    assertThat(result.notices()).singleElement().asString().contains("Ansatz", "suspect(A)");
    assertThat(result.objective()).isCloseTo(Matrices.sumOfLargest(negative, 2), within(1e-10));
  }

  @Test
  void aComposerThatIsNotConvexAsDeclaredIsNamed() {
    Composition concave =
        Composition.of(
            x -> -x[0] * x[0],
            x -> new double[] {-2 * x[0]},
            Curvature.CONVEX,
            Monotonicity.UNKNOWN);
    Result result =
        STIEFEL.solve(Problem.maximize(Objective.compose("dome", concave, quad(a))).columns(2));
    assertThat(result.notices()).first().asString().contains("dome(quad(A))");
    assertThat(result.objective()).isCloseTo(0, within(1e-15));
  }
}
