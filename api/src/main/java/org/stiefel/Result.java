package org.stiefel;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.stiefel.internal.Notation;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.Operand;

/** The outcome of a solve: the best point, how it was reached, and what is known about it. */
public final class Result {
  private final Builder values;

  private Result(Builder values) {
    this.values = values;
  }

  /** Starts a result; for applications that run an iteration of their own. */
  public static Builder builder(Matrix point, double objective, double residual, Status status) {
    return new Builder(point, objective, residual, status);
  }

  /** The same for a real or a complex point. */
  public static Builder builder(Operand point, double objective, double residual, Status status) {
    return new Builder(point, objective, residual, status);
  }

  /** A builder that starts from this result. */
  public Builder toBuilder() {
    return values.copy();
  }

  /**
   * The n×k matrix P. If f(PQ) = f(P) for all orthogonal Q, its columns are eigenvectors of the
   * multiplier Λ = Pᵀ∇f, best first, each with its largest entry positive. Several unknowns stand
   * one above the other, in the order of their names and padded with zeros.
   *
   * @throws InvalidInputException if it is complex
   */
  public Matrix point() {
    return values.point.toDense();
  }

  /** Whether the unknowns are complex. */
  public boolean isComplex() {
    return values.point.isComplex();
  }

  /** The same as {@link #point}, in either field. A largest entry that is positive is real too. */
  public ComplexMatrix complexPoint() {
    return values.point.toComplex();
  }

  /** Each unknown by its name, in alphabetical order. As a rule there is only P. */
  public Map<String, Matrix> unknowns() {
    return unknownsAs(Operand::toDense);
  }

  /** The same in either field. */
  public Map<String, ComplexMatrix> complexUnknowns() {
    return unknownsAs(Operand::toComplex);
  }

  private <T> Map<String, T> unknownsAs(Function<Operand, T> conversion) {
    Map<String, T> converted = new TreeMap<>();
    (values.unknowns.isEmpty() ? Map.of(Notation.UNKNOWN, values.point) : values.unknowns)
        .forEach((name, unknown) -> converted.put(name, conversion.apply(unknown)));
    return Collections.unmodifiableMap(converted);
  }

  /** The entries of all unknowns that are exactly zero, as a penalty such as l1(P) leaves them. */
  public long zeroEntries() {
    long count = 0;
    for (Dense unknown : unknownsAs(Storage::entries).values()) {
      for (int i = 0; i < unknown.rows; i++) {
        count += zerosInRow(unknown, i);
      }
    }
    return count;
  }

  /** The same for whole rows. */
  public long zeroRows() {
    return unknownsAs(Storage::entries).values().stream()
        .mapToLong(
            x -> IntStream.range(0, x.rows).filter(i -> zerosInRow(x, i) == x.columns).count())
        .sum();
  }

  private static int zerosInRow(Dense x, int row) {
    int count = 0;
    for (int j = 0; j < x.columns; j++) {
      count += x.real(row, j) == 0 && x.imaginary(row, j) == 0 ? 1 : 0;
    }
    return count;
  }

  /** The objective at {@link #point}, as the user wrote it. */
  public double objective() {
    return values.objective;
  }

  /** The KKT residual at {@link #point}; see {@link Options#withTolerance}. */
  public double residual() {
    return values.residual;
  }

  /** Why the returned run ended. */
  public Status status() {
    return values.status;
  }

  /** The steps of the returned run, beginning with its start. */
  public List<Iteration> history() {
    return values.history;
  }

  /** The number of steps of the returned run. */
  public int iterations() {
    return Math.max(0, values.history.size() - 1);
  }

  /** The strategies that ran, joined by "+", such as {@code nepv-locg+newton}. */
  public String solver() {
    return values.solver;
  }

  /** Whether a theorem covers the objective under the approach used; for auto, under either. */
  public Guarantee guarantee() {
    return values.guarantee;
  }

  /** What is known about the point. */
  public Optimality optimality() {
    return values.optimality;
  }

  /** The evidence for {@link #optimality}, in words. */
  public String optimalityReason() {
    return values.optimalityReason;
  }

  /** A value that no feasible point beats: an upper bound on a maximum, a lower on a minimum. */
  public OptionalDouble bound() {
    return values.bound;
  }

  /** For tr(PᵀAP) alone, the eigenvalues of A that belong to the columns of P; otherwise empty. */
  public List<Double> eigenvalues() {
    return values.eigenvalues;
  }

  /**
   * The eigenvalues of the multiplier Λ = Pᵀ∇f, best first; for several blocks of rows, those of
   * each block in turn. It is empty if time ran out before they could be computed, and for a large
   * square Procrustes problem.
   */
  public List<Double> multipliers() {
    return values.multipliers;
  }

  /**
   * The points at which the objective was evaluated in all runs, those for Hessian products
   * included.
   */
  public long evaluations() {
    return values.evaluations;
  }

  /** The number of runs made. */
  public int runs() {
    return values.runs;
  }

  /** How many runs reached the returned objective, to seven digits. */
  public int runsAtBest() {
    return values.runsAtBest;
  }

  /** Products of an n×n input with a block, in all runs; a preconditioner's are not counted. */
  public long blockProducts() {
    return values.blockProducts;
  }

  /** The time of the whole solve, checks and set-up included. */
  public Duration elapsed() {
    return values.elapsed;
  }

  /** Things the user should know, such as a declaration that proved false. */
  public List<String> notices() {
    return values.notices;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s: objective %.12g, residual %.1e, %d steps of %s, optimality %s",
        status(),
        objective(),
        residual(),
        iterations(),
        solver(),
        optimality());
  }

  /** Collects the parts of a {@link Result}; each setter matches the accessor of its name. */
  public static final class Builder {
    private Operand point;
    private final double objective;
    private final double residual;
    private final Status status;
    private Map<String, Operand> unknowns = Map.of();
    private List<Iteration> history = List.of();
    private String solver = "";
    private Guarantee guarantee = new Guarantee(false, "the objective was not analysed");
    private Optimality optimality;
    private String optimalityReason;
    private OptionalDouble bound = OptionalDouble.empty();
    private List<Double> eigenvalues = List.of();
    private List<Double> multipliers = List.of();
    private long evaluations;
    private int runs = 1;
    private int runsAtBest = 1;
    private long blockProducts;
    private Duration elapsed = Duration.ZERO;
    private List<String> notices = List.of();

    private Builder(Operand point, double objective, double residual, Status status) {
      this.point = point;
      this.objective = objective;
      this.residual = residual;
      this.status = status;
      boolean converged = status == Status.CONVERGED;
      optimality = converged ? Optimality.STATIONARY : Optimality.NONE;
      optimalityReason =
          converged
              ? "the KKT condition holds; no second-order test was made"
              : "the run did not converge";
    }

    /** Replaces the point, for instance by the same point in other coordinates. */
    public Builder point(Matrix point) {
      this.point = point;
      return this;
    }

    /** Sets the unknowns, unless there is only P. */
    public Builder unknowns(Map<String, ? extends Operand> unknowns) {
      this.unknowns = Map.copyOf(unknowns);
      return this;
    }

    /** Sets the steps. */
    public Builder history(List<Iteration> history) {
      this.history = List.copyOf(history);
      return this;
    }

    /** Sets the strategy's name. */
    public Builder solver(String solver) {
      this.solver = solver;
      return this;
    }

    /** Sets the verdict. */
    public Builder guarantee(Guarantee guarantee) {
      this.guarantee = guarantee;
      return this;
    }

    /** Sets what is known about the point, and why. */
    public Builder optimality(Optimality optimality, String reason) {
      this.optimality = optimality;
      this.optimalityReason = reason;
      return this;
    }

    /** Sets a value that no feasible point beats. */
    public Builder bound(double bound) {
      this.bound = OptionalDouble.of(bound);
      return this;
    }

    /** Sets the eigenvalues. */
    public Builder eigenvalues(List<Double> eigenvalues) {
      this.eigenvalues = List.copyOf(eigenvalues);
      return this;
    }

    /** Sets the eigenvalues of the multiplier. */
    public Builder multipliers(List<Double> multipliers) {
      this.multipliers = List.copyOf(multipliers);
      return this;
    }

    /** Sets the count of evaluations. */
    public Builder evaluations(long evaluations) {
      this.evaluations = evaluations;
      return this;
    }

    /** Sets the number of runs, and of those that reached the best value. */
    public Builder runs(int runs, int runsAtBest) {
      this.runs = runs;
      this.runsAtBest = runsAtBest;
      return this;
    }

    /** Sets the count of block products. */
    public Builder blockProducts(long blockProducts) {
      this.blockProducts = blockProducts;
      return this;
    }

    /** Sets the time taken. */
    public Builder elapsed(Duration elapsed) {
      this.elapsed = elapsed;
      return this;
    }

    /** Sets the notices. */
    public Builder notices(List<String> notices) {
      this.notices = List.copyOf(notices);
      return this;
    }

    /** The result; later changes to this builder do not affect it. */
    public Result build() {
      return new Result(copy());
    }

    private Builder copy() {
      Builder copy =
          new Builder(point, objective, residual, status)
              .history(history)
              .solver(solver)
              .guarantee(guarantee)
              .optimality(optimality, optimalityReason)
              .eigenvalues(eigenvalues)
              .multipliers(multipliers)
              .evaluations(evaluations)
              .runs(runs, runsAtBest)
              .blockProducts(blockProducts)
              .elapsed(elapsed)
              .notices(notices);
      copy.bound = bound;
      copy.unknowns = unknowns;
      return copy;
    }
  }
}
