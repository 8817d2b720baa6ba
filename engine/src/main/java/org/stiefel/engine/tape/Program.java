package org.stiefel.engine.tape;

import java.util.List;
import java.util.function.IntPredicate;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/**
 * A computation on numbered registers, each of which holds one matrix. Two programs are equal if
 * they differ only in the {@link Data} that they are run on.
 */
public record Program(List<Register> registers, List<Step> steps, int output) {
  /** Where a register's content comes from. */
  public enum Source {
    /** The argument of the function at {@code index}. */
    INPUT,
    /** The matrix of the data at {@code index}. */
    CONSTANT,
    /** Some rows of that matrix. */
    PANEL,
    COMPUTED
  }

  /** The shape, the field and the source of one matrix. Its derivatives have the same field. */
  public record Register(int rows, int columns, Field field, Source source, int index) {
    /** The number of entries. */
    public long size() {
      return (long) rows * columns;
    }
  }

  /**
   * What one run of a program is applied to.
   *
   * @param maps the matrices that are not dense, and are only multiplied by
   * @param top the first row of each panel
   * @param weight the factor of this run's result in a sum
   */
  public record Data(List<Dense> matrices, List<Linear> maps, int top, double weight) {
    /** The same on other rows. */
    public Data at(int row) {
      return new Data(matrices, maps, row, weight);
    }

    /** The same with another weight. */
    public Data times(double factor) {
      return new Data(matrices, maps, top, factor * weight);
    }
  }

  /** Which registers depend on the inputs that are not held. */
  boolean[] activity(IntPredicate free) {
    boolean[] active = new boolean[registers.size()];
    for (int r = 0; r < active.length; r++) {
      active[r] = registers.get(r).source == Source.INPUT && free.test(registers.get(r).index);
    }
    for (Step step : steps) {
      active[step.out()] |= step.dependsOn(active);
    }
    return active;
  }
}
