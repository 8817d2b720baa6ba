package org.stiefel;

/** The paper's two ways of turning the KKT condition into an iteration. */
public enum Approach {
  /** Nonlinear polar decomposition: the next point is a polar factor of the gradient. */
  NPDO("NPDo"),
  /** Nonlinear eigenvalue problem: the next point spans the top eigenspace of a matrix H(P). */
  NEPV("NEPv");

  private final String label;

  Approach(String label) {
    this.label = label;
  }

  /** The paper's spelling. */
  @Override
  public String toString() {
    return label;
  }
}
