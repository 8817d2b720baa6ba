package org.stiefel.engine.iterate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.stiefel.Approach;
import org.stiefel.Inputs;
import org.stiefel.Objective;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.engine.Matrices;
import org.stiefel.engine.RandomFormula;
import org.stiefel.engine.Stiefel;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.AnalysisReport;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.analysis.Ratio;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;

/**
 * The test of the analysis itself: wherever the verdict is "holds", the plain SCF step, with no
 * safeguard to hide a wrong verdict, must satisfy f(P̃) ≥ f(P) + ωη.
 */
class AnsatzTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final int FORMULAS = 1500;
  private static final int STEPS = 6;

  private final Set<String> theorems = new TreeSet<>();
  private final List<String> violations = new ArrayList<>();
  private int covered;

  private static ScfStep plainStep(Point point, Plan plan) {
    return plan.approach() == Approach.NPDO
        ? new NpdoStep(point.maximand, plan)
        : new NepvStep(point, plan, at -> BlockMap.IDENTITY, () -> false);
  }

  private void run(Approach approach, BiFunction<Point, Plan, ScfStep> steps) {
    for (int seed = 0; seed < FORMULAS; seed++) {
      RandomFormula drawn = new RandomFormula(seed);
      Problem problem = drawn.problem(STIEFEL);
      Formula formula = Binder.bind(problem, Map.of(), 0);
      Analysis analysis = new Analysis(formula, Set.of());
      Plan plan = analysis.plan(approach);
      if (!plan.holds()) {
        continue;
      }
      Point at = new Point(new Maximand(formula, Space.of(formula)));
      at.x().set(Storage.dense(drawn.matrices.orthonormal(drawn.n, drawn.k)));
      new Alignment(at.maximand, plan.groups()).align(at.block(), null);
      at.moveTo(at.x());
      Ratio ratio = plan.ratio();
      if (ratio == null || ratio.theta() == 1 || ratio.numeratorAt(at.evaluation()::valueOf) >= 0) {
        covered++;
        theorems.add(plan.guarantee().reason().replaceAll(".*?(case T\\w+|θ-ratio).*", "$1"));
        check(
            at,
            steps.apply(at, plan),
            new AnalysisReport(analysis).omega(approach).orElseThrow(),
            "seed " + seed + ": " + drawn);
      }
    }
  }

  private void check(Point at, ScfStep step, double omega, String what) {
    Point next = new Point(at.maximand);
    double size = at.scale();
    for (int i = 0; i < STEPS; i++) {
      double eta = step.take(at, 0, next);
      double slack = 1e-9 * (Math.abs(at.value()) + at.scale() + size);
      if (eta < -slack || !(next.value() >= at.value() + omega * eta - slack)) {
        violations.add(what);
        return;
      }
      at.swap(next);
    }
  }

  @Test
  void holdsForNpdoAtEveryStep() {
    run(Approach.NPDO, AnsatzTest::plainStep);
    assertThat(violations).isEmpty();
    assertThat(covered).isGreaterThan(FORMULAS / 6);
    assertThat(theorems).contains("case T1", "case T1a", "case T2", "case T3", "case T3a");
  }

  @Test
  void holdsForNepvAtEveryStep() {
    run(Approach.NEPV, AnsatzTest::plainStep);
    assertThat(violations).isEmpty();
    assertThat(covered).isGreaterThan(FORMULAS / 4);
    assertThat(theorems).contains("case T1a", "case T2a", "case T3a", "case T4", "θ-ratio");
  }

  @Test
  void failsForNpdoWithoutTheAlignmentOfGroups() {
    run(
        Approach.NPDO,
        (point, plan) ->
            new NpdoStep(point.maximand, plan) {
              @Override
              void alignGroups(Block hat, Point at) {}
            });
    assertThat(violations).isNotEmpty();
  }

  @Test
  void failsForNepvWithoutTheAlignmentOfGroups() {
    run(
        Approach.NEPV,
        (point, plan) ->
            new NepvStep(point, plan, at -> BlockMap.IDENTITY, () -> false) {
              @Override
              void alignGroups(Block hat, Point at) {}
            });
    assertThat(violations).isNotEmpty();
  }

  @Test
  void failsForNepvWithoutTheRotationToTheGradient() {
    run(
        Approach.NEPV,
        (point, plan) ->
            new NepvStep(point, plan, at -> BlockMap.IDENTITY, () -> false) {
              @Override
              void alignToGradient(Block hat, Dense gradient) {}
            });
    assertThat(violations).isNotEmpty();
  }

  @Test
  void plainScfCyclesOnARepulsiveDensityWhereTheSafeguardedOneConverges() {
    Matrix laplacian = Matrix.of(20, 20, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0);
    Objective energy =
        STIEFEL.parse("quad(L) + 2*invquadform(density(), L)", Inputs.none().with("L", laplacian));
    Problem problem = Problem.minimize(energy).columns(2);
    Formula formula = Binder.bind(problem, Map.of(), 0);
    Plan plan = new Analysis(formula, Set.of()).plan(Approach.NEPV);
    Matrix start = new Matrices(1).orthonormal(20, 2);
    Point at = new Point(new Maximand(formula, Space.of(formula))).moveTo(Storage.dense(start));
    Point next = new Point(at.maximand);
    ScfStep step = plainStep(at, plan);
    for (int i = 0; i < 500; i++) {
      step.take(at, 0, next);
      at.swap(next);
      assertThat(at.residual()).isGreaterThan(0.01);
    }
    Result safeguarded =
        STIEFEL.solve(problem, Options.defaults().withSolver("nepv-scf").withStart(start));
    assertThat(safeguarded.guarantee().holds()).isFalse();
    assertThat(safeguarded.status()).isEqualTo(Status.CONVERGED);
    assertThat(safeguarded.objective()).isLessThan(at.objective());
  }
}
