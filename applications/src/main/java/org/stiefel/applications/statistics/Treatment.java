package org.stiefel.applications.statistics;

/**
 * How a table's columns become the variables of a problem.
 *
 * @param standardize whether each is divided by its standard deviation
 * @param keepConstant whether constant ones stay in, as the targets of a regression must
 * @param spare for wide data, how many directions to keep beyond the span of the samples
 */
public record Treatment(boolean standardize, boolean keepConstant, int spare) {
  /** Only the directions in which the samples vary. */
  public static Treatment varying(boolean standardize) {
    return new Treatment(standardize, false, 0);
  }

  /** All directions, so that each variable is a column, however wide the data. */
  public static Treatment byColumns(boolean standardize) {
    return new Treatment(standardize, false, Integer.MAX_VALUE);
  }
}
