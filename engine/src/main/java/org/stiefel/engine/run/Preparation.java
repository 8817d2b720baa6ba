package org.stiefel.engine.run;

import java.util.Set;
import java.util.function.Supplier;
import org.stiefel.Explanation;
import org.stiefel.InvalidInputException;
import org.stiefel.Problem;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.AnalysisReport;
import org.stiefel.engine.analysis.Peeling;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Vocabulary;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.notation.Lowered;
import org.stiefel.kernel.Interruption;
import org.stiefel.matrix.Operand;

/** Takes a problem through its checks and its analysis, to the task that the runs share. */
public final class Preparation {
  private final Supplier<Vocabulary> vocabulary;

  /** It asks for the registered functions when it first needs them. */
  public Preparation(Supplier<Vocabulary> vocabulary) {
    this.vocabulary = vocabulary;
  }

  /** Checks a problem, and analyses it as the user wrote it. */
  Explanation explain(Problem problem, Setting setting, Budget budget) {
    Lowered lowered = lower(problem, setting);
    Formula formula = bind(lowered, setting);
    Analysis analysis =
        new Analysis(
            formula,
            Denominators.check(formula, new SideProblem(setting, budget, lowered)).nonzero());
    return new AnalysisReport(
        analysis, lowered.names(), lowered.written(), KinkedRun.guarantee(lowered).orElse(null));
  }

  /** Without its constant parts there is no objective, and so no point to stop at. */
  private Lowered lower(Problem problem, Setting setting) {
    return Interruption.never(
        () -> Lowered.of(problem, vocabulary.get(), setting.options(), setting.factoring()));
  }

  private Formula bind(Lowered lowered, Setting setting) {
    int columnsOfStart = setting.options().anyStart().map(Operand::columns).orElse(0);
    return Binder.bind(
        lowered.problem(),
        vocabulary.get().functions(),
        columnsOfStart,
        setting.factoring(),
        lowered.layout());
  }

  /** Checks a problem and its start, and chooses the form and the coordinates to solve it in. */
  Task prepare(Problem problem, Setting asked, Budget budget) {
    Lowered lowered = lower(problem, asked);
    Setting setting = asked.with(lowered.withOneStart(asked.options()));
    Formula given = bind(lowered, setting);
    Denominators denominators =
        Denominators.check(given, new SideProblem(setting, budget, lowered));
    Formula formula = given.assuming(denominators.assumedSigns());
    setting.options().anyStart().ifPresent(matrix -> checkStart(matrix, formula));
    boolean smooth = lowered.kinks() == null;
    if (!smooth && !setting.options().solver().equals(Setting.AUTO)) {
      throw new InvalidInputException(
          "the solver %s needs a gradient at the optimum, which may lie on a kink of %s; leave the choice to auto"
              .formatted(setting.options().solver(), lowered.kinks()));
    }
    Coordinates coordinates = new Coordinates(formula, !smooth);
    Analysis written = new Analysis(formula, denominators.nonzero());
    Formula peeled = smooth ? Peeling.of(formula, denominators.nonzero()) : formula;
    Formula stated =
        Binder.bindOriginal(
                lowered.problem(), vocabulary.get().functions(), formula, setting.factoring())
            .orElse(null);
    Original original = null;
    if (stated != null) {
      // The two forms must have one value, so either both lose their outer functions or neither
      // does.
      Formula inner = smooth ? Peeling.of(stated, Set.of()) : stated;
      boolean alike =
          inner.wrapping().calls().size() == peeled.wrapping().calls().size()
              && Math.abs(inner.wrapping().apply(1) - peeled.wrapping().apply(1)) == 0;
      peeled = alike ? peeled : formula;
      original = new Original(alike ? inner : stated, coordinates);
    }
    Analysis ofPeeled =
        peeled.root().equals(formula.root())
            ? written
            : new Analysis(peeled, denominators.nonzero());
    return new Task(
        lowered, written, ofPeeled, coordinates, setting, budget, original, vocabulary.get());
  }

  private static void checkStart(Operand start, Formula formula) {
    if (start.rows() != formula.n() || start.columns() != formula.k()) {
      throw new InvalidInputException(
          "the start is "
              + start.rows()
              + "×"
              + start.columns()
              + ", but P is "
              + formula.n()
              + "×"
              + formula.k());
    }
    Operands.block("the start", start);
  }
}
