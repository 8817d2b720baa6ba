package org.stiefel.solver;

/** A symmetric n×n matrix, such as H(P), known by its products. */
public interface LinearMap {
  /** Writes this · x to another direction. */
  void apply(Direction x, Direction out);

  /** Returns keep · this + weight · other, which is valid for as long as both are. */
  LinearMap combine(double keep, double weight, LinearMap other);
}
