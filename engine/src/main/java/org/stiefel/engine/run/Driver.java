package org.stiefel.engine.run;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.stiefel.Explanation;
import org.stiefel.Guarantee;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.AnalysisReport;
import org.stiefel.engine.analysis.Peeling;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.linear.Operands;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Parallel;
import org.stiefel.matrix.Matrix;
import org.stiefel.solver.Tuning;
import org.stiefel.spi.FormulaFunction;
import org.stiefel.spi.SolverStrategy;

/** Takes a problem through its checks and its analysis, to the runs that solve it. */
public final class Driver {
  private static final Logger LOG = LoggerFactory.getLogger(Driver.class);

  private final Map<String, FormulaFunction> functions;
  private final Function<String, SolverStrategy> solvers;
  private final Tuning tuning;

  public Driver(
      Map<String, FormulaFunction> functions,
      Function<String, SolverStrategy> solvers,
      Tuning tuning) {
    this.tuning = tuning;
    this.functions = functions;
    this.solvers = solvers;
  }

  public Explanation explain(Problem problem) {
    return withinHeap(
        () -> {
          Formula formula = Binder.bind(problem, functions, 0);
          Denominators denominators =
              Denominators.check(
                  formula,
                  new SideProblem(
                      new Setting(Options.defaults(), tuning, solvers),
                      new Budget(Options.defaults())));
          return new AnalysisReport(new Analysis(formula, denominators.nonzero()));
        });
  }

  public Result solve(Problem problem, Options options) {
    Budget budget = new Budget(options);
    Objects.requireNonNull(solvers.apply(options.solver()));
    Supplier<Result> work =
        () -> Interruption.when(budget::isExhausted, () -> solve(problem, options, budget));
    return withinHeap(() -> Parallel.limitedTo(options.threads(), work));
  }

  /** By the time this catches the error, the solve's own matrices are garbage. */
  private static <T> T withinHeap(Supplier<T> work) {
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      throw new InvalidInputException(
          "the problem does not fit the Java heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB; raise the limit (-Xmx), lower k, or use sparse inputs",
          e);
    }
  }

  private Result solve(Problem problem, Options options, Budget budget) {
    Formula given = Binder.bind(problem, functions, options.start().map(Matrix::columns).orElse(0));
    Setting setting = new Setting(options, tuning, solvers);
    Denominators denominators = Denominators.check(given, new SideProblem(setting, budget));
    Formula formula = given.assuming(denominators.assumedSigns());
    options.start().ifPresent(start -> checkStart(start, formula));
    Coordinates coordinates = new Coordinates(formula);
    Original original =
        Binder.bindOriginal(problem, functions, formula)
            .map(form -> new Original(form, coordinates))
            .orElse(null);
    Formula inner = original == null ? Peeling.of(formula, denominators.nonzero()) : formula;
    Analysis analysis = new Analysis(inner, denominators.nonzero());
    Task task = new Task(analysis, coordinates, setting, budget, original);
    Guarantee guarantee =
        task.plan(
                inner.root().equals(formula.root())
                    ? analysis
                    : new Analysis(formula, denominators.nonzero()))
            .guarantee();
    LOG.debug("{}×{} problem {}: {}", formula.n(), formula.k(), formula.root(), guarantee.reason());
    return new Conclusion(task, formula).result(guarantee);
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
