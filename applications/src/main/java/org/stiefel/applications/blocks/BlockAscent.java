package org.stiefel.applications.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.Certify;
import org.stiefel.InvalidInputException;
import org.stiefel.Iteration;
import org.stiefel.Optimizer;
import org.stiefel.Options;
import org.stiefel.Result;
import org.stiefel.Status;
import org.stiefel.applications.Sep;
import org.stiefel.applications.statistics.Deadline;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Parallel;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SymmetricOperator;

/** Solves a {@link BlockProblem} from several starts, and reports the best run. */
public final class BlockAscent {
  private static final int RELAXATION_STEPS = 15;

  private final Optimizer optimizer;
  private final Options options;
  private final Deadline deadline;

  /** The limits are given apart, so that setting a problem up counts against them. */
  public BlockAscent(Optimizer optimizer, Options options, Deadline deadline) {
    this.optimizer = optimizer;
    this.options = options;
    this.deadline = deadline;
  }

  private record Outcome(Iterate point, List<Iteration> history, Status status) {}

  /**
   * Solves a problem.
   *
   * @param reported the objective as the user knows it, from the criterion plus its constant
   */
  public Result solve(BlockProblem problem, DoubleUnaryOperator reported) {
    List<Outcome> outcomes = Parallel.limitedTo(options.threads(), () -> runs(problem, reported));
    Outcome best = outcomes.get(0);
    for (Outcome other : outcomes) {
      best = isBetter(other, best) ? other : best;
    }
    Iterate point = best.point;
    Status status = best.status;
    List<String> notices = new ArrayList<>();
    if (outcomes.size() < options.restarts()) {
      Status why = deadline.reached().orElse(Status.CANCELLED);
      notices.add(
          "only %d of %d runs were made: %s".formatted(outcomes.size(), options.restarts(), why));
      status = why == Status.CANCELLED ? why : status;
    }
    if (options.preconditioner().isPresent()) {
      notices.add("the preconditioner was not used: the blocks have their own");
    }
    long atBest =
        outcomes.stream()
            .filter(run -> run.point.value >= point.value - 1e-7 * Math.abs(point.value))
            .count();
    Matrix p = canonical(problem, point);
    return Result.builder(p, reported.applyAsDouble(point.objective()), point.residual, status)
        .history(best.history)
        .solver(
            best.history.stream()
                .map(Iteration::solver)
                .distinct()
                .collect(Collectors.joining("+")))
        .guarantee(problem.criterion.guarantee())
        .runs(outcomes.size(), (int) atBest)
        .blockProducts(problem.products.sum())
        .notices(notices)
        .elapsed(deadline.elapsed())
        .build();
  }

  /** Between values that differ by rounding, a converged run wins, and then the earlier one. */
  private static boolean isBetter(Outcome run, Outcome best) {
    double gain = run.point.value - best.point.value;
    return Math.abs(gain) > 100 * best.point.noise()
        ? gain > 0
        : run.status == Status.CONVERGED && best.status != Status.CONVERGED;
  }

  /** A listener or an operator of the user's is called on the caller's thread only. */
  private List<Outcome> runs(BlockProblem problem, DoubleUnaryOperator reported) {
    int width = options.listener().isEmpty() && problem.formed ? Parallel.threads() : 1;
    SplittableRandom seeds = new SplittableRandom(options.seed());
    List<Outcome> outcomes = new ArrayList<>();
    do {
      int first = outcomes.size();
      int count = Math.min(width == 1 ? 1 : 4 * width, options.restarts() - first);
      List<SplittableRandom> randoms = Stream.generate(seeds::split).limit(count).toList();
      @Nullable Outcome[] round = new Outcome[count];
      Parallel.forEach(
          count,
          Long.MAX_VALUE,
          i -> {
            if (first + i == 0 || !deadline.isReached()) {
              round[i] =
                  Parallel.limitedTo(
                      count == 1 ? options.threads() : 1,
                      () -> run(start(problem, first + i, randoms.get(i)), reported));
            }
          });
      Arrays.stream(round).filter(Objects::nonNull).forEach(outcomes::add);
    } while (outcomes.size() < options.restarts() && !deadline.isReached());
    return outcomes;
  }

  private Outcome run(Iterate start, DoubleUnaryOperator reported) {
    Climb climb = new Climb(optimizer, options, deadline, reported, start);
    Status status = climb.run();
    return new Outcome(climb.current(), climb.history(), status);
  }

  private Iterate start(BlockProblem problem, int run, SplittableRandom random) {
    if (run == 0 && options.start().isPresent()) {
      Matrix given = options.start().get();
      requireShape(given, problem.rows(), problem.k);
      return at(problem, problem.enter(given));
    }
    Supplier<Iterate> anywhere =
        () -> at(problem, problem.inUnits(Dense.random(problem.rows(), problem.k, random)));
    return run == 0 && !problem.hurried
        ? deadline.prepare(() -> informed(problem), anywhere)
        : anywhere.get();
  }

  private Iterate informed(BlockProblem problem) {
    Iterate relaxed = at(problem, relaxed(problem));
    Iterate regressed =
        Regression.suits(problem) ? at(problem, Regression.start(problem)) : relaxed;
    return regressed.value > relaxed.value ? regressed : relaxed;
  }

  private static Iterate at(BlockProblem problem, Dense x) {
    return new Iterate(problem, problem.polar(x));
  }

  /**
   * Roughly the solution with one constraint for all blocks, an eigenproblem: the top eigenvectors
   * of S for a sum, and the directions of classical CCA for a correlation.
   */
  private Dense relaxed(BlockProblem problem) {
    boolean sum = problem.criterion == Criterion.SUM;
    SymmetricOperator operator =
        SymmetricOperator.of(
            problem.rows(),
            x -> {
              Dense z = problem.inUnits(Storage.dense(x));
              Dense image = problem.coupling.apply(z);
              return Storage.matrix(sum ? image.add(1, problem.own(z)) : problem.inUnits(image));
            });
    Options rough =
        Options.defaults()
            .withTolerance(1e-3)
            .withMaxIterations(RELAXATION_STEPS)
            .withCertify(Certify.NEVER)
            .withCancellation(deadline::isReached);
    Result top = optimizer.solve(Sep.problem(operator, problem.k), rough);
    return problem.inUnits(Storage.dense(top.point()));
  }

  /** Refuses a start that is not finite or has another shape. */
  public static void requireShape(Matrix start, int rows, int k) {
    if (start.rows() != rows || start.columns() != k) {
      throw new InvalidInputException(
          "the start is %d×%d, but must be %d×%d"
              .formatted(start.rows(), start.columns(), rows, k));
    }
    if (!Double.isFinite(Storage.dense(start).maxAbs())) {
      throw new InvalidInputException("the start holds NaN or an infinity; it must be finite");
    }
  }

  /**
   * Rotating all blocks alike changes no form. This picks the rotation that makes PᵀNP diagonal,
   * largest entry first, and the largest entry of each column of P positive.
   */
  private static Matrix canonical(BlockProblem problem, Iterate point) {
    Dense rotation = Eigen.of(point.p.transposeTimes(point.coupled).symmetrize()).vectors;
    Dense p = Storage.dense(problem.leave(point.p.times(rotation)));
    return Storage.matrix(Block.withPositiveLeads(p));
  }
}
