package org.stiefel.engine.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.stiefel.Certify;
import org.stiefel.Explanation;
import org.stiefel.Guarantee;
import org.stiefel.InvalidInputException;
import org.stiefel.Optimality;
import org.stiefel.Options;
import org.stiefel.Problem;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.engine.analysis.Analysis;
import org.stiefel.engine.analysis.Peeling;
import org.stiefel.engine.analysis.Report;
import org.stiefel.engine.certify.Certificate;
import org.stiefel.engine.certify.Certifier;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.engine.model.Point;
import org.stiefel.internal.Storage;
import org.stiefel.internal.kernel.Interruption;
import org.stiefel.internal.kernel.Parallel;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.FormulaFunction;
import org.stiefel.spi.SolverStrategy;

/** Takes a problem through checks, analysis, runs and certification to its result. */
public final class Driver {
  private static final Logger LOG = LoggerFactory.getLogger(Driver.class);
  private static final int MAX_ESCAPES = 50;

  /** A start with a smaller residual may be a saddle that the stopping rule would accept. */
  private static final double NEARLY_STATIONARY = 1e-4;

  private static final Certificate UNTESTED =
      new Certificate(
          Optimality.STATIONARY, "the KKT condition holds; no second-order test was made");

  private final Map<String, FormulaFunction> functions;
  private final Function<String, SolverStrategy> solvers;

  public Driver(Map<String, FormulaFunction> functions, Function<String, SolverStrategy> solvers) {
    this.functions = functions;
    this.solvers = solvers;
  }

  public Explanation explain(Problem problem) {
    return withinHeap(
        () -> {
          Formula formula = Binder.bind(problem, functions, 0);
          Denominators denominators = Denominators.check(formula, new Budget(Options.defaults()));
          return new Report(new Analysis(formula, denominators.nonzero()));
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
    Denominators denominators = Denominators.check(given, budget);
    Formula formula = given.assuming(denominators.assumedSigns());
    options.start().ifPresent(start -> checkStart(start, formula));
    Coordinates coordinates = new Coordinates(formula);
    Original original =
        Binder.bindOriginal(problem, functions, formula)
            .map(form -> new Original(form, coordinates))
            .orElse(null);
    Formula inner = original == null ? Peeling.of(formula, denominators.nonzero()) : formula;
    Analysis analysis = new Analysis(inner, denominators.nonzero());
    Task task = new Task(analysis, coordinates, options, budget, solvers, original);
    Guarantee guarantee =
        task.plan(
                inner.root().equals(formula.root())
                    ? analysis
                    : new Analysis(formula, denominators.nonzero()))
            .guarantee();
    LOG.debug("{}×{} problem {}: {}", formula.n(), formula.k(), formula.root(), guarantee.reason());
    Restarts restarts = new Restarts(task);
    Restarts.Outcome best = restarts.run();
    Session session = best.session();
    Status status = best.status();
    Certificate certificate = null;
    for (int escapes = 0; certificate == null; escapes++) {
      certificate = certify(task, session, status, escapes).orElse(null);
      if (certificate == null) {
        LOG.debug("leaving a saddle after {} steps", session.run.steps());
        session.run.jump("escape", session.point);
        status = session.climb();
      }
    }
    List<String> notices = new ArrayList<>(formula.assumptions());
    session.obstacle().ifPresent(notices::add);
    String lost = session.run.withdrawn().orElse(best.uncovered());
    if (lost != null) {
      guarantee = new Guarantee(false, lost);
      notices.add(lost);
    }
    if (restarts.cutShort().isPresent()) {
      notices.add(
          "only "
              + restarts.count()
              + " of "
              + options.restarts()
              + " runs were made: "
              + restarts.cutShort().get());
      status = restarts.cutShort().get() == Status.CANCELLED ? Status.CANCELLED : status;
    }
    Point point = session.point;
    Supplier<CanonicalBasis> answer = () -> new CanonicalBasis(point, formula, coordinates);
    CanonicalBasis basis = status == Status.CONVERGED ? Interruption.never(answer) : answer.get();
    double objective =
        Plugins.requireFinite(formula.root().text, point.model.objective(session.accurateValue()));
    Result.Builder result =
        Result.builder(Storage.matrix(basis.matrix), objective, point.residual(), status)
            .history(session.run.history)
            .solver(session.run.solvers())
            .guarantee(guarantee)
            .optimality(certificate.optimality(), certificate.reason())
            .eigenvalues(basis.eigenvalues)
            .runs(restarts.count(), restarts.countAt(session))
            .blockProducts(task.coordinates().space().products())
            .notices(notices);
    certificate.bound().ifPresent(result::bound);
    return result.elapsed(budget.elapsed()).build();
  }

  /** The certificate; or empty, if the point was a saddle and has been moved off it. */
  private static Optional<Certificate> certify(
      Task task, Session session, Status status, int escapes) {
    Options options = task.options();
    Run run = session.run;
    if (status != Status.CONVERGED) {
      String why =
          status == Status.STALLED
              ? session
                  .obstacle()
                  .orElse(
                      "no step improves the point, but it is not yet as accurate as the tolerance"
                          + " asks")
              : "the run ended before it converged";
      return Optional.of(new Certificate(Optimality.NONE, why));
    }
    if (options.certify() == Certify.NEVER
        || escapes == MAX_ESCAPES
        || run.steps() >= options.maxIterations()
        || task.budget().isExhausted()) {
      return Optional.of(UNTESTED);
    }
    boolean insist =
        options.certify() == Certify.ALWAYS
            || escapes > 0
            || run.history.get(0).residual() < NEARLY_STATIONARY;
    Certifier certifier =
        new Certifier(
            task.analysis(),
            session.preconditioning,
            options.tolerance(),
            task.budget()::isExhausted);
    try {
      return certifier.examine(
          session.point, session.condition(), insist, run.withdrawn().isEmpty(), run.steps());
    } catch (Interruption.Stopped outOfTime) {
      return Optional.of(UNTESTED);
    }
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
