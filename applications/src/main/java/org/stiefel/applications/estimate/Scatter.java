package org.stiefel.applications.estimate;

/** A covariance of labelled samples, by the means that it is taken about. */
public enum Scatter {
  /** About the mean of all samples. */
  TOTAL,
  /** About each class's mean. */
  WITHIN
}
