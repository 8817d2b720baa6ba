package org.stiefel;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.stiefel.matrix.SymmetricOperator;

/** An objective to maximize or minimize over n×k matrices P with PᵀP = I or PᵀMP = I. */
public final class Problem {
  private final Objective objective;
  private final boolean minimizes;
  private final OptionalInt rows;
  private final OptionalInt columns;
  private final @Nullable SymmetricOperator metric;
  private final boolean proper;
  private final boolean complex;

  private Problem(
      Objective objective,
      boolean minimizes,
      OptionalInt rows,
      OptionalInt columns,
      @Nullable SymmetricOperator metric,
      boolean proper,
      boolean complex) {
    this.complex = complex;
    this.proper = proper;
    this.objective = Objects.requireNonNull(objective, "objective");
    this.minimizes = minimizes;
    this.rows = rows;
    this.columns = columns;
    this.metric = metric;
  }

  /** The problem of maximizing {@code objective}. */
  public static Problem maximize(Objective objective) {
    return new Problem(
        objective, false, OptionalInt.empty(), OptionalInt.empty(), null, false, false);
  }

  /** The problem of minimizing {@code objective}. */
  public static Problem minimize(Objective objective) {
    return maximize(objective).minimized();
  }

  /** The same problem as a minimization. */
  public Problem minimized() {
    return new Problem(objective, true, rows, columns, metric, proper, complex);
  }

  /** Sets k, the number of columns of P. It may be left out where an input fixes it. */
  public Problem columns(int k) {
    return new Problem(objective, minimizes, rows, positive("k", k), metric, proper, complex);
  }

  /** Sets n, the number of rows of P. It is needed only if no input has a size. */
  public Problem rows(int n) {
    return new Problem(objective, minimizes, positive("n", n), columns, metric, proper, complex);
  }

  /** Makes the constraint PᵀMP = I, for a positive definite M. */
  public Problem metric(SymmetricOperator m) {
    return new Problem(
        objective, minimizes, rows, columns, Objects.requireNonNull(m, "metric"), proper, complex);
  }

  /** Makes each square unknown a rotation, with the determinant +1. There must be one. */
  public Problem proper() {
    return new Problem(objective, minimizes, rows, columns, metric, true, complex);
  }

  /**
   * Makes the unknowns complex, with PᴴP = I or PᴴMP = I. A complex input, metric or start does so
   * too.
   */
  public Problem complex() {
    return new Problem(objective, minimizes, rows, columns, metric, proper, true);
  }

  /** Whether {@link #complex} was asked for. */
  public boolean isComplex() {
    return complex;
  }

  /** Whether square unknowns must be rotations. */
  public boolean isProper() {
    return proper;
  }

  /** The function of P. */
  public Objective objective() {
    return objective;
  }

  /** Whether smaller values are better. */
  public boolean isMinimization() {
    return minimizes;
  }

  /** The k that was set, if any. */
  public OptionalInt columns() {
    return columns;
  }

  /** The n that was set, if any. */
  public OptionalInt rows() {
    return rows;
  }

  /** The M of PᵀMP = I, unless it is the identity. */
  public Optional<SymmetricOperator> metric() {
    return Optional.ofNullable(metric);
  }

  private static OptionalInt positive(String name, int value) {
    if (value < 1) {
      throw new InvalidInputException(name + " is " + value + ", but must be at least 1");
    }
    return OptionalInt.of(value);
  }

  @Override
  public String toString() {
    return (minimizes ? "minimize " : "maximize ") + objective;
  }
}
