package org.stiefel.engine.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.Status;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.formula.Compiled;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.manifold.StiefelManifold;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Parallel;
import org.stiefel.kernel.Products;

/** Makes the runs of a solve, each from a seed of its own, and keeps the best. */
final class Restarts {
  /** Below this cost of a gradient, in multiply-adds, threads do more good on whole runs. */
  private static final double SMALL_STEP = 5e6;

  /** Runs made side by side before the best is kept; it bounds memory and fixes the order. */
  private static final int BATCH = 16;

  /** Runs that agree to this share count as having reached the same value. */
  private static final double SAME_VALUE = 1e-7;

  /** A later run must be better by this share to replace an earlier one. */
  private static final double TIE = 1e-11;

  /** Among kinks, a run that skips more of the blunt levels is slow, and seldom the best. */
  private static final double MOST_SKIPPED = 0.5;

  private final Task task;
  private final List<Double> values = new ArrayList<>();
  private @Nullable Outcome best;
  private @Nullable Status cutShort;

  /** A finished run. {@code uncovered} says why no theorem covered its start, if none did. */
  record Outcome(Session session, Status status, @Nullable String uncovered) {}

  private Restarts(Task task) {
    this.task = task;
  }

  /** Makes all the runs that the options ask for and the budget allows. */
  static Restarts run(Task task) {
    Restarts restarts = new Restarts(task);
    restarts.runAll();
    return restarts;
  }

  Outcome best() {
    return Objects.requireNonNull(best);
  }

  private void runAll() {
    Options options = task.options();
    Formula formula = task.analysis().formula();
    boolean sideBySide =
        options.restarts() > 1
            && !formula.callsUser()
            && options.listener().isEmpty()
            && options.preconditioner().isEmpty()
            && new Maximand(formula, task.coordinates().space()).cost() < SMALL_STEP;
    SplittableRandom seeds = new SplittableRandom(options.seed());
    while (values.size() < options.restarts() && cutShort == null) {
      int first = values.size();
      Outcome[] batch = new Outcome[Math.min(sideBySide ? BATCH : 1, options.restarts() - first)];
      long[] seed = seeds.longs(batch.length).toArray();
      if (batch.length == 1) {
        batch[0] = runOne(first, seed[0]);
      } else {
        Parallel.forEach(
            batch.length,
            Long.MAX_VALUE,
            i -> batch[i] = Parallel.limitedTo(1, () -> runOne(first + i, seed[i])));
      }
      for (Outcome outcome : batch) {
        values.add(valueOf(outcome.session));
        best = best == null ? outcome : better(best, outcome);
      }
      cutShort = values.size() < options.restarts() ? task.budget().exhausted().orElse(null) : null;
    }
  }

  /**
   * One more run, from a random start, which is neither counted nor reported to the listener. It
   * checks an answer by {@code auto}, whichever solver was chosen.
   */
  Session spare() {
    Task quiet = task.with(task.options().withSolver(Setting.AUTO).withListener(iteration -> {}));
    Session session =
        new Session(
            quiet, new Starts(quiet).random(new SplittableRandom(~task.options().seed()), false));
    session.climb();
    return session;
  }

  int count() {
    return values.size();
  }

  /** Why fewer runs were made than asked for, if they were. */
  Optional<Status> cutShort() {
    return Optional.ofNullable(cutShort);
  }

  /** How many runs reached this session's value; its own is one of them. */
  int countAt(Session session) {
    if (count() == 1) {
      return 1;
    }
    return Math.max(
        1,
        (int)
            values.stream()
                .filter(value -> Math.abs(value - valueOf(session)) <= margin(session, SAME_VALUE))
                .count());
  }

  /** The maximized value, in units that all runs share. */
  private static double valueOf(Session session) {
    return session.valued().value() / Math.abs(session.point.maximand.scale);
  }

  private static double margin(Session session, double share) {
    return share * Math.abs(valueOf(session))
        + session.valued().noise() / Math.abs(session.point.maximand.scale);
  }

  /** Of two runs that tie, a converged one wins, and then the earlier. */
  private static Outcome better(Outcome first, Outcome second) {
    double gain = valueOf(second.session) - valueOf(first.session);
    if (Math.abs(gain) > margin(first.session, TIE)) {
      return gain > 0 ? second : first;
    }
    return first.status != Status.CONVERGED && second.status == Status.CONVERGED ? second : first;
  }

  private Outcome runOne(int index, long seed) {
    return Interruption.when(task.budget()::isExhausted, () -> runInterruptibly(index, seed));
  }

  private Point start(Starts starts, int index, long seed) {
    Dense given =
        task.options()
            .anyStart()
            .filter(ignored -> index == 0)
            .map(start -> task.coordinates().fromUser(Manifold.nearUnit(Storage.entries(start))))
            .orElse(null);
    try {
      return given == null
          ? starts.random(new SplittableRandom(seed), index == 0)
          : starts
              .from(given)
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          "the objective is undefined at the start: a root or a logarithm meets a"
                              + " negative number"));
    } catch (Interruption.Stopped stopped) {
      return Interruption.never(() -> starts.hurried(given));
    }
  }

  private Outcome runInterruptibly(int index, long seed) {
    Optional<Outcome> exact = inClosedForm();
    if (exact.isPresent()) {
      return exact.get();
    }
    Starts starts = new Starts(task);
    Point start = start(starts, index, seed);
    // Among kinks a user's start is kept to, and the further runs differ in how much they forget.
    double skipped =
        index > 0
            ? new SplittableRandom(~seed).nextDouble(MOST_SKIPPED)
            : task.options().anyStart().isPresent() ? 1 : 0;
    Outcome outcome = climb(start, starts, skipped);
    // The orthogonal group has two components, with no path between them. The unitary one has one.
    try {
      for (int unknown : withTwoComponents(start.maximand)) {
        Outcome known = outcome;
        outcome =
            known.status != Status.CONVERGED
                ? known
                : starts
                    .from(reflected(known.session.point, unknown))
                    .map(other -> better(known, climb(other, starts, skipped)))
                    .orElse(known);
      }
      return outcome;
    } catch (Interruption.Stopped stopped) {
      return outcome;
    }
  }

  /** The square unknowns whose reflections may be better. Sweeps see to those of several traces. */
  private int[] withTwoComponents(Maximand maximand) {
    List<Unknown> unknowns = maximand.space.unknowns;
    boolean searched = unknowns.size() == 1 || maximand.leaves.stream().anyMatch(Leaf::isCompiled);
    return IntStream.range(0, unknowns.size())
        .filter(
            i ->
                unknowns.get(i).rows() == unknowns.get(i).width(maximand.k)
                    && unknowns.get(i).orientation() == 0)
        .filter(i -> maximand.space.field == Field.REAL && searched && hasTwoComponents(maximand))
        .toArray();
  }

  private Optional<Outcome> inClosedForm() {
    try {
      return PolarSolution.of(task)
          .filter(found -> found.point().residual() <= task.options().tolerance())
          .map(
              found -> {
                Session session = new Session(task, found.point());
                return new Outcome(session, session.accept(found), null);
              });
    } catch (Interruption.Stopped stopped) {
      return Optional.empty();
    }
  }

  /** False where invariant atoms leave one linear atom alone: its polar factor spans both. */
  private boolean hasTwoComponents(Maximand maximand) {
    List<Leaf> sensitive =
        maximand.leaves.stream()
            .filter(
                leaf ->
                    !leaf.isInvariant(maximand.k)
                        && !(leaf.atom instanceof Compiled compiled && compiled.ignoresSigns()))
            .toList();
    boolean settled =
        sensitive.size() == 1
            && sensitive.get(0).isLinear()
            && task.analysis().isBoundedByLinearization()
            && task.plan().holds();
    return !sensitive.isEmpty() && !settled;
  }

  private Outcome climb(Point start, Starts starts, double skipped) {
    Session session = new Session(task, start);
    return task.hasKinks()
        ? new Outcome(session, session.climbKinks(skipped), null)
        : new Outcome(session, session.climb(), starts.uncovered);
  }

  /**
   * P with one unknown reflected, in the direction where its multiplier says that it costs least.
   */
  private static Dense reflected(Point point, int index) {
    Unknown unknown = point.maximand.space.unknowns.get(index);
    Dense multiplier = unknown.squareOf(Manifold.squares(point.symmetricMultiplier()).get(index));
    Dense x = point.x().copy();
    Products.multiplyInPlace(
        unknown.of(x), StiefelManifold.weakestReflection(Eigen.ofGraded(multiplier.copy())));
    return x;
  }
}
