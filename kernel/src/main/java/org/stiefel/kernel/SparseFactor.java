package org.stiefel.kernel;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A finished sparse factorization. */
final class SparseFactor implements Factor {
  /** Columns solved in one pass over the factor. More would push their rows out of the cache. */
  private static final int PASS_COLUMNS = 48;

  final Panels panels;
  final Schedule schedule;
  final double[][] values;

  /** Where S is −1. */
  final boolean[] negative;

  private final int negatives;

  /** The workspace of the last solve, which the next one takes unless another thread has. */
  private final AtomicReference<double @Nullable []> spare = new AtomicReference<>();

  SparseFactor(Panels panels, Schedule schedule, double[][] values, boolean[] negative) {
    this.panels = panels;
    this.schedule = schedule;
    this.values = values;
    this.negative = negative;
    int count = 0;
    for (boolean isNegative : negative) {
      count += isNegative ? 1 : 0;
    }
    negatives = count;
  }

  @Override
  public int order() {
    return panels.order;
  }

  @Override
  public Field field() {
    return panels.field;
  }

  @Override
  public int negatives() {
    return negatives;
  }

  @Override
  public Dense solve(Dense b) {
    if (b.rows != order()) {
      throw Refusal.of(
          "cannot solve a system of order " + order() + " for a " + b.shape() + " matrix");
    }
    if (field().with(b.field()) != b.field()) {
      throw new IllegalArgumentException("a real matrix cannot take a complex solution");
    }
    int parts = b.field().parts();
    int pass = Math.min(b.columns, PASS_COLUMNS / parts);
    while (pass > 1 && Substitution.workspace(schedule, parts * pass) > Dense.MAX_ENTRIES) {
      pass /= 2;
    }
    int length = Math.toIntExact(Substitution.workspace(schedule, parts * pass));
    double[] workspace = spare.getAndSet(null);
    if (workspace == null || workspace.length < length) {
      workspace = new double[length];
    }
    for (int from = 0; from < b.columns; from += pass) {
      new Substitution(this, b.columns(from, Math.min(b.columns, from + pass)).parts(), workspace)
          .run();
    }
    spare.set(workspace);
    return b;
  }
}
