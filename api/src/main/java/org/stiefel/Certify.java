package org.stiefel;

/** When to test a converged point for local and global optimality. */
public enum Certify {
  /** Where the test is cheap, or the start was already nearly stationary. */
  AUTO,
  /** Whatever it costs. */
  ALWAYS,
  /** Never; a converged result is then merely stationary. */
  NEVER
}
