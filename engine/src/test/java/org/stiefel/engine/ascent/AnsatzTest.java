package org.stiefel.engine.ascent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.stiefel.Approach;
import org.stiefel.Inputs;
import org.stiefel.Objective;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.engine.ComplexMatrices;
import org.stiefel.engine.Formulas;
import org.stiefel.engine.Matrices;
import org.stiefel.engine.RandomComplexFormula;
import org.stiefel.engine.RandomFormula;
import org.stiefel.engine.RandomMatrixFormula;
import org.stiefel.engine.Stiefel;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.AnalysisReport;
import org.stiefel.engine.analysis.Plan;
import org.stiefel.engine.analysis.Ratio;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.model.Block;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.solvers.NepvScf;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.Matrix;
import org.stiefel.solver.Tuning;

/**
 * The test of the analysis itself: wherever the verdict is "holds", the plain SCF step, with no
 * safeguard to hide a wrong verdict, must satisfy f(P̃) ≥ f(P) + ωη.
 */
class AnsatzTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final int FORMULAS = 1500;
  private static final int STEPS = 6;

  /**
   * A solver rescales its objective. These steps do not, and must be able to square the gradient.
   */
  private static final double LARGEST_GRADIENT = 1e140;

  private final Set<String> theorems = new TreeSet<>();
  private final List<String> violations = new ArrayList<>();
  private int covered;
  private int compiled;

  /** The part of the rotation Q that a step leaves out. */
  private enum Omitted {
    NOTHING,
    GROUPS,
    ROTATION_TO_GRADIENT
  }

  /** Sets {@code next} to P̂Q, and returns η. */
  private static double plainStep(Point at, Plan plan, Omitted omitted, Point next) {
    Linearization model = new Linearization(at.maximand, plan);
    Block hat = next.block();
    double eta;
    if (plan.approach() == Approach.NPDO) {
      Dense multiplier = model.shiftedMultiplier(at, 0);
      at.maximand.manifold.polar(model.direction(at, multiplier, hat.x), hat.mx);
      eta = Linearization.gain(at, multiplier, hat.x);
    } else {
      Setting setting =
          new Setting(Options.defaults(), Tuning.DEFAULTS, name -> new NepvScf(), Factoring.NONE);
      Site site =
          new Site(
              at, Analysis.withoutProofs(at.maximand.formula), point -> BlockMap.IDENTITY, setting);
      eta =
          new Eigenspace(site, () -> false)
              .find(model.matrix(at, 0, new NepvOperator(at)), false, hat);
      if (omitted != Omitted.ROTATION_TO_GRADIENT) {
        model.rotateToGradient(hat, at, 0);
      }
    }
    if (omitted != Omitted.GROUPS) {
      model.alignment.align(hat, at);
    }
    hat.multiply();
    next.evaluate();
    return eta;
  }

  private void run(Approach approach, Omitted omitted, Field field) {
    for (int seed = 0; seed < FORMULAS; seed++) {
      RandomFormula drawn = new RandomFormula(seed, field);
      run(drawn.problem(STIEFEL), drawn.matrices, approach, omitted, "seed " + seed + ": " + drawn);
    }
  }

  private void run(
      Problem problem, Matrices matrices, Approach approach, Omitted omitted, String what) {
    Formula formula = Formulas.bind(STIEFEL, Formulas.lower(STIEFEL, problem));
    Analysis analysis = new Analysis(formula, Set.of());
    Plan plan = analysis.plan(approach);
    if (!plan.holds()) {
      return;
    }
    Point at = new Point(new Maximand(formula, Space.of(formula)));
    at.x()
        .set(
            Storage.entries(
                formula.field() == Field.REAL
                    ? matrices.orthonormal(formula.n(), formula.k())
                    : new ComplexMatrices(matrices).orthonormal(formula.n(), formula.k())));
    new Alignment(at.maximand, plan.groups()).align(at.block(), null);
    at.moveTo(at.x());
    Ratio ratio = plan.ratio();
    if (ratio == null || ratio.theta() == 1 || ratio.numeratorAt(at.evaluation()::valueOf) >= 0) {
      covered++;
      compiled += at.maximand.leaves.stream().anyMatch(Leaf::isCompiled) ? 1 : 0;
      theorems.add(plan.guarantee().reason().replaceAll(".*?(case T\\w+|θ-ratio).*", "$1"));
      check(at, plan, omitted, new AnalysisReport(analysis).omega(approach).orElse(0), what);
    }
  }

  private void check(Point at, Plan plan, Omitted omitted, double omega, String what) {
    Point next = new Point(at.maximand);
    double size = at.gradientSize();
    for (int i = 0; i < STEPS && at.gradientSize() < LARGEST_GRADIENT; i++) {
      double eta = plainStep(at, plan, omitted, next);
      double slack = 1e-9 * (Math.abs(at.value()) + at.gradientSize() + size);
      if (eta < -slack || !(next.value() >= at.value() + omega * eta - slack)) {
        violations.add(what);
        return;
      }
      at.swap(next);
    }
  }

  @ParameterizedTest
  @EnumSource(Field.class)
  void holdsForNpdoAtEveryStep(Field field) {
    run(Approach.NPDO, Omitted.NOTHING, field);
    assertThat(violations).isEmpty();
    assertThat(covered).isGreaterThan(FORMULAS / 6);
    assertThat(theorems).contains("case T1", "case T1a", "case T2", "case T3", "case T3a");
  }

  @ParameterizedTest
  @EnumSource(Field.class)
  void holdsForNepvAtEveryStep(Field field) {
    run(Approach.NEPV, Omitted.NOTHING, field);
    assertThat(violations).isEmpty();
    assertThat(covered).isGreaterThan(FORMULAS / 4);
    assertThat(theorems).contains("case T1a", "case T2a", "case T3a", "case T4", "θ-ratio");
  }

  @Test
  void holdsForMatrixFormulas() {
    for (int seed = 0; seed < FORMULAS; seed++) {
      for (Approach approach : Approach.values()) {
        RandomMatrixFormula drawn = new RandomMatrixFormula(seed, 1);
        run(
            drawn.problem(STIEFEL),
            drawn.matrices,
            approach,
            Omitted.NOTHING,
            approach + ", seed " + seed + ": " + drawn);
      }
    }
    assertThat(violations).isEmpty();
    assertThat(compiled).isGreaterThan(FORMULAS / 15);
  }

  @Test
  void holdsForComplexMatrixFormulas() {
    for (int seed = 0; seed < FORMULAS; seed++) {
      for (Approach approach : Approach.values()) {
        RandomComplexFormula drawn = new RandomComplexFormula(seed, 1);
        run(
            drawn.problem(STIEFEL),
            drawn.matrices,
            approach,
            Omitted.NOTHING,
            approach + ", seed " + seed + ": " + drawn);
      }
    }
    assertThat(violations).isEmpty();
    assertThat(compiled).isGreaterThan(FORMULAS / 30);
  }

  @ParameterizedTest
  @EnumSource(Field.class)
  void failsForNpdoWithoutTheAlignmentOfGroups(Field field) {
    run(Approach.NPDO, Omitted.GROUPS, field);
    assertThat(violations).isNotEmpty();
  }

  @Test
  void failsForNepvWithoutTheAlignmentOfGroups() {
    run(Approach.NEPV, Omitted.GROUPS, Field.REAL);
    assertThat(violations).isNotEmpty();
  }

  @Test
  void failsForNepvWithoutTheRotationToTheGradient() {
    run(Approach.NEPV, Omitted.ROTATION_TO_GRADIENT, Field.REAL);
    assertThat(violations).isNotEmpty();
  }

  @Test
  void plainScfCyclesOnARepulsiveDensityWhereTheSafeguardedOneConverges() {
    Matrix laplacian = Matrix.of(20, 20, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0);
    Objective energy =
        STIEFEL.parse("quad(L) + 2*invquadform(density(), L)", Inputs.none().with("L", laplacian));
    Problem problem = Problem.minimize(energy).columns(2);
    Formula formula = Binder.bind(problem, Map.of(), 0, Factoring.NONE);
    Plan plan = new Analysis(formula, Set.of()).plan(Approach.NEPV);
    Matrix start = new Matrices(1).orthonormal(20, 2);
    Point at = new Point(new Maximand(formula, Space.of(formula))).moveTo(Storage.dense(start));
    Point next = new Point(at.maximand);

    for (int i = 0; i < 500; i++) {
      plainStep(at, plan, Omitted.NOTHING, next);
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
