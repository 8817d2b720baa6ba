package org.stiefel.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.stiefel.atoms.trace.TraceAtoms.lin;
import static org.stiefel.atoms.trace.TraceAtoms.quad;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.stiefel.Approach;
import org.stiefel.Iteration;
import org.stiefel.Options;
import org.stiefel.PluginException;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.engine.registry.Discovery;
import org.stiefel.engine.registry.Wiring;
import org.stiefel.internal.Node;
import org.stiefel.internal.Structured;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.solver.Ansatz;
import org.stiefel.solver.Ascent;
import org.stiefel.solver.AscentStrategy;
import org.stiefel.solver.Direction;
import org.stiefel.solver.Iterate;
import org.stiefel.solver.Subspace;
import org.stiefel.solver.TangentModel;
import org.stiefel.solver.Tuning;
import org.stiefel.spi.SolverStrategy;

/** Solvers that are written against the exported interface, as a plugin's are. */
class OutsideSolversTest {
  private static final Options DEFAULTS = Options.defaults();

  private final Matrices matrices = new Matrices(1);
  private final Matrix a = matrices.definite(30);
  private final Matrix d = matrices.general(30, 3);
  private final Problem problem = Problem.maximize(quad(a).plus(lin(d)));

  /** The paper's NPDoSCF, as an outsider would write it. */
  public static final class PolarIteration implements AscentStrategy {
    @Override
    public String name() {
      return "polar";
    }

    @Override
    public String description() {
      return "repeated polar decomposition";
    }

    @Override
    public Optional<Approach> approach() {
      return Optional.of(Approach.NPDO);
    }

    @Override
    public void climb(Ascent ascent) {
      Ansatz ansatz = ascent.newAnsatz(Approach.NPDO);
      while (ansatz.continues()) {
        Iterate hat = ansatz.polarFactor(ansatz.gradient());
        ansatz.offer(ansatz.align(hat));
      }
    }
  }

  private static List<Double> values(Result result) {
    return result.history().stream().map(Iteration::objective).toList();
  }

  @Test
  void anOutsidersNpdoScfHasTheIteratesOfTheBuiltIn() {
    Stiefel stiefel = Stiefel.load(Solvers.binding(new PolarIteration()));
    for (int seed = 0; seed < 60; seed++) {
      Problem drawn = new RandomFormula(seed).problem(stiefel);
      Options options = DEFAULTS.withMaxIterations(40);
      Result builtIn = stiefel.solve(drawn, options.withSolver("npdo-scf"));
      Result outside = stiefel.solve(drawn, options.withSolver("polar"));
      assertThat(values(outside)).isEqualTo(values(builtIn));
      assertThat(outside.point()).isEqualTo(builtIn.point());
      assertThat(outside.guarantee()).isEqualTo(builtIn.guarantee());
    }
  }

  private static Matrix polar(Matrix x) {
    SingularValue<Double> svd = SingularValue.R064.make();
    svd.decompose(x.toOjAlgo());
    return Matrix.of(svd.getU()).times(Matrix.of(svd.getV()).transpose());
  }

  /** For a singular semidefinite A, whose shift is 0, the box of the paper is written out here. */
  @Test
  void withoutExtrapolationTheIteratesAreThoseOfThePaper() {
    Matrix singular = matrices.ofRank(30, 10);
    Matrix p = matrices.orthonormal(30, 3);
    p = p.times(polar(p.transposeTimes(d)));
    Stiefel plain = Stiefel.load(Solvers.binding(Tuning.DEFAULTS.with(new Tuning.Scf(0, 1, 0.1))));
    Result result =
        plain.solve(
            Problem.maximize(quad(singular).plus(lin(d))),
            DEFAULTS.withSolver("npdo-scf").withStart(p).withMaxIterations(8));
    assertThat(result.iterations()).isEqualTo(8);
    for (double value : values(result)) {
      assertThat(value).isCloseTo(p.dot(singular.times(p).plus(d)), within(1e-9));
      Matrix hat = polar(singular.times(p).times(2).plus(d));
      p = hat.times(polar(hat.transposeTimes(d)));
    }
  }

  /** Steps to the model's maximum along the preconditioned gradient, halved until they gain. */
  private static void steepestAscent(Ascent ascent) {
    TangentModel model = ascent.newTangentModel();
    Direction gradient = ascent.newDirection();
    Direction step = ascent.newDirection();
    Direction image = ascent.newDirection();
    while (!ascent.isFinished()) {
      model.precondition(model.gradient(gradient), step);
      step.combine(0, gradient.dot(step) / Math.abs(step.dot(model.hessian(step, image))), step);
      for (int halvings = 0; !ascent.moveTo(model.retract(step)); halvings++) {
        if (halvings == 30) {
          return;
        }
        step.combine(0, 0.5, step);
      }
    }
  }

  @Test
  void oneSolverServesAMetricAndSeveralUnknowns() {
    Matrix m = matrices.definite(30);
    Problem weighted = Problem.maximize(lin(d)).metric(SymmetricOperator.of(m));
    assertThat(Solvers.solve(weighted, DEFAULTS, OutsideSolversTest::steepestAscent).objective())
        .isCloseTo(Stiefel.load().solve(weighted).objective(), within(1e-9));

    Matrix c = matrices.general(7, 3);
    Problem two =
        Problem.maximize(new Node.Blocks(quad(new Structured.Cross(c)), List.of(7, 3), List.of()))
            .columns(3);
    Result result = Solvers.solve(two, DEFAULTS, OutsideSolversTest::steepestAscent);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isCloseTo(2 * Matrices.nuclearNorm(c), within(1e-9));
  }

  @Test
  void theMatrixAndTheHessianAreThoseOfTheObjective() {
    List<Double> errors = new ArrayList<>();
    Solvers.solve(
        Problem.maximize(quad(a)).columns(3),
        DEFAULTS,
        ascent -> {
          Matrix p = ascent.point();
          double scale = ascent.value() / p.dot(a.times(p));
          Matrix v = d.minus(p.times(p.transposeTimes(d)));
          Direction in = ascent.newDirection().set(v);
          Direction out = ascent.newDirection();
          ascent.newAnsatz(Approach.NEPV).matrix().apply(in, out);
          errors.add(out.toMatrix().minus(a.times(v).times(2 * scale)).norm());
          Matrix expected =
              v.times(p.transposeTimes(a.times(p))).minus(a.times(v)).times(2 * scale);
          errors.add(Math.abs(ascent.newTangentModel().hessian(in, out).dot(in) - expected.dot(v)));
        });
    assertThat(errors).isNotEmpty().allMatch(error -> error < 1e-9);
  }

  @Test
  void aRestrictionMayBeHandedToAnySolver() {
    Result result =
        Solvers.solve(
            problem,
            DEFAULTS,
            ascent -> {
              Direction residual = ascent.newDirection();
              try (Subspace space = ascent.openSubspace()) {
                do {
                  ascent.precondition(ascent.current().normal(), residual);
                  Ascent reduced = space.extend(residual);
                  reduced.until(z -> reduced.steps() == 3).handOver("newton");
                } while (space.move() && !ascent.isFinished());
              }
            });
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.solver()).isEqualTo("mine");
    assertThat(result.objective())
        .isCloseTo(Stiefel.load().solve(problem).objective(), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nepv-locg", "newton"})
  void autoReachesTheSolverThatIsBoundUnderEachName(String name) {
    SolverStrategy builtIn = Stiefel.load().service(SolverStrategy.class, name);
    AtomicInteger calls = new AtomicInteger();
    Stiefel stiefel =
        Stiefel.load(
            Solvers.binding(
                new Solvers.Lambda(
                    name,
                    false,
                    ascent -> {
                      calls.incrementAndGet();
                      builtIn.run(ascent);
                    })));
    Matrix b = matrices.withSpectrum(120, i -> Math.pow(1e-6, i / 119.0));
    Problem hard = Problem.maximize(lin(b.times(matrices.orthonormal(120, 4))).minus(quad(b)));
    Result result = stiefel.solve(hard);
    assertThat(result.solver()).isEqualTo("nepv-locg+newton");
    assertThat(calls.get()).isPositive();
    assertThat(result.point()).isEqualTo(Stiefel.load().solve(hard).point());
  }

  @Test
  void aBuiltInThatIsCalledDirectlyHasItsOwnName() {
    SolverStrategy newton = Stiefel.load().service(SolverStrategy.class, "newton");
    assertThat(Solvers.solve(problem, DEFAULTS, newton::run).solver()).isEqualTo("newton");
  }

  @Test
  void aStandInForOneOfAutosSolversMayFallBackOnAuto() {
    Stiefel stiefel =
        Stiefel.load(
            Solvers.binding(
                new Solvers.Lambda("nepv-scf", false, ascent -> ascent.handOver("auto"))));
    assertThat(stiefel.solve(problem).objective())
        .isCloseTo(Stiefel.load().solve(problem).objective(), within(1e-9));
  }

  @Test
  void aPluginKeepsANameThatALaterBuiltInHas() {
    SolverStrategy old = new Solvers.Lambda("alternating", false, ascent -> {});
    Wiring wiring =
        Wiring.assemble(
            Stream.concat(Discovery.onPaths().stream(), Stream.of(old)).toList(), List.of());
    assertThat(wiring.registry().service(SolverStrategy.class, "alternating")).isSameAs(old);
    Matrix c = matrices.general(7, 3);
    Problem two =
        Problem.maximize(new Node.Blocks(quad(new Structured.Cross(c)), List.of(7, 3), List.of()))
            .columns(3);
    assertThat(wiring.driver().solve(two).objective())
        .isCloseTo(2 * Matrices.nuclearNorm(c), within(1e-9));
  }

  @Test
  void stepsAfterAHandOverAreTheCallersAgain() {
    Result result =
        Solvers.solve(
            problem,
            DEFAULTS,
            ascent -> {
              ascent.until(point -> ascent.steps() == 2).handOver("npdo-scf");
              steepestAscent(ascent);
            });
    assertThat(result.history().subList(0, 4))
        .extracting(Iteration::solver)
        .containsExactly("start", "npdo-scf", "npdo-scf", "mine");
  }

  @Test
  void aRestrictionEndsByItself() {
    Result result =
        Solvers.solve(
            problem,
            DEFAULTS.withMaxIterations(2),
            ascent -> {
              Direction residual = ascent.newDirection();
              try (Subspace space = ascent.openSubspace()) {
                do {
                  space.extend(space.preconditionedResidual(residual)).handOver("npdo-scf");
                } while (space.move());
              }
            });
    assertThat(result.status()).isEqualTo(Status.MAX_ITERATIONS);
    assertThat(result.iterations()).isEqualTo(2);
  }

  @Test
  void thePreconditionedResidualPointsUphillOnSteepRows() {
    Matrix steep = Matrix.of(30, 30, (i, j) -> a.get(i, j) * Math.pow(2, i + j));
    for (int seed = 0; seed < 20; seed++) {
      List<Double> slopes = new ArrayList<>();
      Solvers.solve(
          Problem.minimize(quad(steep)).columns(3),
          DEFAULTS.withSeed(seed),
          ascent -> {
            Direction out = ascent.newDirection();
            ascent.precondition(ascent.current().normal(), out);
            slopes.add(out.dot(ascent.current().normal()));
          });
      assertThat(slopes).isNotEmpty().allMatch(slope -> slope > 0);
    }
  }

  @Test
  void severalUnknownsTakeASolverThatNeverGivesUpAndOneThatDelegates() {
    Matrix c = matrices.general(7, 3);
    Problem two =
        Problem.maximize(new Node.Blocks(quad(new Structured.Cross(c)), List.of(7, 3), List.of()))
            .columns(3);
    SolverStrategy stubborn =
        new Solvers.Lambda(
            "mine",
            false,
            search -> {
              double length = 1;
              while (!search.isFinished()) {
                length *=
                    search.offer(search.point().plus(search.ascentDirection().times(length)))
                        ? 2
                        : 0.5;
              }
            });
    Result swept =
        Stiefel.load(Solvers.binding(stubborn))
            .solve(two, DEFAULTS.withSolver("mine").withTolerance(0));
    Result delegated = Solvers.solve(two, DEFAULTS, ascent -> ascent.handOver("alternating"));
    for (Result result : List.of(swept, delegated)) {
      assertThat(result.objective()).isCloseTo(2 * Matrices.nuclearNorm(c), within(1e-9));
    }
  }

  private void assertRefused(Consumer<Ascent> misuse, String words) {
    assertThatThrownBy(() -> Solvers.solve(problem, DEFAULTS, misuse))
        .isInstanceOf(PluginException.class)
        .hasMessageContainingAll("the solver mine", words);
  }

  @Test
  void misuseIsNamed() {
    assertRefused(ascent -> ascent.current().normal().clear(), "part of a point");
    assertRefused(Ascent::openSubspace, "subspace");
    assertRefused(ascent -> ascent.newTangentModel().corrected(), "retracted no step");
    assertRefused(
        ascent -> ascent.inEigenbasis(rotated -> ascent.handOver("npdo-scf")), "taken over");
    assertRefused(ascent -> ascent.handOver("mine"), "without end");
    assertRefused(ascent -> ascent.newAnsatz(Approach.NPDO).align(ascent.current()), "aligned");
    assertRefused(
        ascent -> {
          try (Subspace space = ascent.openSubspace()) {
            ascent.moveTo(space.extend(ascent.newDirection().set(d)).current());
          }
        },
        "same ascent");
    assertRefused(
        ascent -> {
          Direction both = ascent.newDirection();
          ascent.precondition(both, both);
        },
        "another direction");
  }
}
