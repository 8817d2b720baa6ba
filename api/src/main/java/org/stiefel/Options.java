package org.stiefel;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;
import org.stiefel.matrix.SymmetricOperator;

/** How to solve a problem. Start from {@link #defaults}; each {@code with} method gives a copy. */
public final class Options {
  private static final Options DEFAULTS = new Options(new Values());

  private final Values values;

  private Options(Values values) {
    this.values = values;
  }

  /** The solver {@code auto}, tolerance 1e-8, one run from a deterministic start, all cores. */
  public static Options defaults() {
    return DEFAULTS;
  }

  /** Chooses a registered solver. One without a guarantee for the problem runs safeguarded. */
  public Options withSolver(String name) {
    return with(copy -> copy.solver = Objects.requireNonNull(name, "solver"));
  }

  /**
   * Stops when (‖G − PΛ‖ + ‖Λ − Λᵀ‖) / ξ ≤ tolerance, where G = ∇f(P), Λ = PᵀG, ξ is the sum of the
   * norms of the atoms' terms in G, and all norms are Frobenius norms; and when the objective and
   * each eigenvalue are accurate to 100 · tolerance, relative to themselves. Each test also passes
   * where rounding allows no better.
   */
  public Options withTolerance(double tolerance) {
    require(tolerance >= 0 && tolerance < 1, "the tolerance", tolerance, "at least 0 and below 1");
    return with(copy -> copy.tolerance = tolerance);
  }

  /** Limits the steps of each run; 1,000,000 by default. */
  public Options withMaxIterations(int limit) {
    require(limit >= 0, "the iteration limit", limit, "at least 0");
    return with(copy -> copy.maxIterations = limit);
  }

  /**
   * Limits the time of all runs together. It is checked between products, and within large
   * factorizations.
   */
  public Options withMaxTime(Duration limit) {
    require(!limit.isNegative(), "the time limit", limit, "at least 0");
    return with(copy -> copy.maxTime = limit);
  }

  /** Starts the first run from this n×k matrix, orthonormalized and aligned. */
  public Options withStart(Matrix start) {
    return withStart((Operand) start);
  }

  /** The same from a real or a complex matrix. */
  public Options withStart(Operand start) {
    return with(copy -> copy.start = Objects.requireNonNull(start, "start"));
  }

  /**
   * Starts the first run from a matrix for each unknown, by name, in place of {@link #withStart}.
   */
  public Options withStarts(Map<String, ? extends Operand> starts) {
    return with(copy -> copy.starts = Map.copyOf(starts));
  }

  /** Seeds the random starts. The same input and seed give the same result. */
  public Options withSeed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  /** Makes this many runs in all and returns the best. */
  public Options withRestarts(int runs) {
    require(runs >= 1, "the number of restarts", runs, "at least 1");
    return with(copy -> copy.restarts = runs);
  }

  /** Says when to test the result for local and global optimality. */
  public Options withCertify(Certify certify) {
    return with(copy -> copy.certify = Objects.requireNonNull(certify, "certify"));
  }

  /** Limits the threads, the calling one included. */
  public Options withThreads(int threads) {
    require(threads >= 1, "the number of threads", threads, "at least 1");
    return with(copy -> copy.threads = threads);
  }

  /**
   * Replaces the automatic preconditioner by a positive definite T ≈ (σI − H)⁻¹, where H is the
   * quadratic part of the maximized objective and σ is just above its spectrum. For tr(PᵀAP) /
   * tr(PᵀBP), B⁻¹ is a good one. Its scale does not matter.
   */
  public Options withPreconditioner(SymmetricOperator preconditioner) {
    return with(
        copy -> copy.preconditioner = Objects.requireNonNull(preconditioner, "preconditioner"));
  }

  /** Reports each step of each run, on the calling thread. Restarts then run one after another. */
  public Options withListener(Consumer<Iteration> listener) {
    return with(copy -> copy.listener = Objects.requireNonNull(listener, "listener"));
  }

  /** Ends the solve with the best point so far once {@code cancelled}, on any thread, is true. */
  public Options withCancellation(BooleanSupplier cancelled) {
    return with(copy -> copy.cancellation = Objects.requireNonNull(cancelled, "cancellation"));
  }

  /** See {@link #withSolver}. */
  public String solver() {
    return values.solver;
  }

  /** See {@link #withTolerance}. */
  public double tolerance() {
    return values.tolerance;
  }

  /** See {@link #withMaxIterations}. */
  public int maxIterations() {
    return values.maxIterations;
  }

  /** See {@link #withMaxTime}. */
  public Optional<Duration> maxTime() {
    return Optional.ofNullable(values.maxTime);
  }

  /**
   * See {@link #withStart}.
   *
   * @throws InvalidInputException if it is complex
   */
  public Optional<Matrix> start() {
    return anyStart().map(Operand::toDense);
  }

  /** The start, real or complex. */
  public Optional<Operand> anyStart() {
    return Optional.ofNullable(values.start);
  }

  /** See {@link #withStarts}; empty if there are none. */
  public Map<String, Operand> starts() {
    return values.starts;
  }

  /** See {@link #withSeed}. */
  public long seed() {
    return values.seed;
  }

  /** See {@link #withRestarts}. */
  public int restarts() {
    return values.restarts;
  }

  /** See {@link #withCertify}. */
  public Certify certify() {
    return values.certify;
  }

  /** See {@link #withThreads}. */
  public int threads() {
    return values.threads;
  }

  /** See {@link #withPreconditioner}. */
  public Optional<SymmetricOperator> preconditioner() {
    return Optional.ofNullable(values.preconditioner);
  }

  /** See {@link #withListener}. */
  public Optional<Consumer<Iteration>> listener() {
    return Optional.ofNullable(values.listener);
  }

  /** See {@link #withCancellation}. */
  public Optional<BooleanSupplier> cancellation() {
    return Optional.ofNullable(values.cancellation);
  }

  private Options with(Consumer<Values> change) {
    Values copy = values.clone();
    change.accept(copy);
    return new Options(copy);
  }

  private static void require(boolean condition, String name, Object value, String range) {
    if (!condition) {
      throw new InvalidInputException(name + " is " + value + ", but must be " + range);
    }
  }

  /** Written only before it is stored in the final field, which publishes it safely. */
  private static final class Values implements Cloneable {
    String solver = "auto";
    double tolerance = 1e-8;
    int maxIterations = 1_000_000;
    @Nullable Duration maxTime;
    @Nullable Operand start;
    Map<String, Operand> starts = Map.of();
    long seed;
    int restarts = 1;
    Certify certify = Certify.AUTO;
    int threads = Runtime.getRuntime().availableProcessors();
    @Nullable SymmetricOperator preconditioner;
    @Nullable Consumer<Iteration> listener;
    @Nullable BooleanSupplier cancellation;

    @Override
    protected Values clone() {
      try {
        return (Values) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
