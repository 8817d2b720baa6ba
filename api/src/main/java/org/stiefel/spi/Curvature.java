package org.stiefel.spi;

/** The curvature of a function in all its arguments together. */
public enum Curvature {
  /** Both convex and concave. */
  AFFINE,
  /** Never below a tangent plane. */
  CONVEX,
  /** Never above a tangent plane. */
  CONCAVE,
  /** Neither, or not known. */
  UNKNOWN
}
