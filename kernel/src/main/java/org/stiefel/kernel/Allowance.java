package org.stiefel.kernel;

/** What a factorization may cost at most. */
record Allowance(double mostMultiplyAdds, long mostBytes) {
  /** The entries in {@code width} rows of U that are full, with {@code border} more columns. */
  static double entries(double width, double border) {
    return width * (width + 1) / 2 + width * border;
  }

  /** The multiply-adds of eliminating those rows: one with c entries costs c(c + 1) / 2. */
  static double multiplyAdds(double width, double border) {
    return tetrahedral(width + border) - tetrahedral(border);
  }

  private static double tetrahedral(double n) {
    return n * (n + 1) * (n + 2) / 6;
  }

  boolean allows(double multiplyAdds, double bytes) {
    return multiplyAdds <= mostMultiplyAdds && bytes <= (double) mostBytes;
  }

  /** Whether a full matrix of this order can follow the work and the entries already spent. */
  boolean allowsClique(int order, double multiplyAdds, double entries) {
    return allows(
        multiplyAdds + multiplyAdds(order, 0), Double.BYTES * (entries + entries(order, 0)));
  }
}
