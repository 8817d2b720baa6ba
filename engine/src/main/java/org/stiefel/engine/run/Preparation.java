package org.stiefel.engine.run;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.stiefel.InvalidInputException;
import org.stiefel.Problem;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Peeling;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.linear.Operands;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.FormulaFunction;

/** Takes a problem through its checks and its analysis, to the task that the runs share. */
public final class Preparation {
  private final Supplier<Map<String, FormulaFunction>> functions;

  /** It asks for the registered atoms and composers when it first needs them. */
  public Preparation(Supplier<Map<String, FormulaFunction>> functions) {
    this.functions = functions;
  }

  /** Checks a problem, and analyses it as the user wrote it. */
  Analysis analyse(Problem problem, Setting setting, Budget budget) {
    Formula formula = Binder.bind(problem, functions.get(), 0, setting.factoring());
    return new Analysis(
        formula, Denominators.check(formula, new SideProblem(setting, budget)).nonzero());
  }

  /** Checks a problem and its start, and chooses the form and the coordinates to solve it in. */
  Task prepare(Problem problem, Setting setting, Budget budget) {
    Optional<Matrix> start = setting.options().start();
    Formula given =
        Binder.bind(
            problem, functions.get(), start.map(Matrix::columns).orElse(0), setting.factoring());
    Denominators denominators = Denominators.check(given, new SideProblem(setting, budget));
    Formula formula = given.assuming(denominators.assumedSigns());
    start.ifPresent(matrix -> checkStart(matrix, formula));
    Coordinates coordinates = new Coordinates(formula);
    Original original =
        Binder.bindOriginal(problem, functions.get(), formula, setting.factoring())
            .map(form -> new Original(form, coordinates))
            .orElse(null);
    Analysis written = new Analysis(formula, denominators.nonzero());
    Formula peeled = original == null ? Peeling.of(formula, denominators.nonzero()) : formula;
    Analysis ofPeeled =
        peeled.root().equals(formula.root())
            ? written
            : new Analysis(peeled, denominators.nonzero());
    return new Task(written, ofPeeled, coordinates, setting, budget, original);
  }

  private static void checkStart(Matrix start, Formula formula) {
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
