package org.stiefel.kernel;

/** Per-thread buffers that products reuse. They hold arrays only, so they pin no class loader. */
enum Scratch {
  TILE,
  LEFT,

  PACKED,
  RESULT,
  COMPLEX,
  PARTIAL_SUMS;

  private static final ThreadLocal<double[][]> BUFFERS = new ThreadLocal<>();

  /** This thread's buffer, with at least this length and arbitrary contents. */
  double[] get(int length) {
    double[][] buffers = BUFFERS.get();
    if (buffers == null) {
      buffers = new double[values().length][0];
      BUFFERS.set(buffers);
    }
    @SuppressWarnings("EnumOrdinal")
    int slot = ordinal();
    if (buffers[slot].length < length) {
      buffers[slot] = new double[length];
    }
    return buffers[slot];
  }
}
