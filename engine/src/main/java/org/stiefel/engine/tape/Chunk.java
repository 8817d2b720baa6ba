package org.stiefel.engine.tape;

import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Dense;

/**
 * A run of entries on which a function works. It fits the first-level cache, and all its arrays
 * start at 0, which lets the JIT vectorize the loops over them. A complex entry takes two places.
 */
public final class Chunk {
  static final int LENGTH = 512;

  final double[] x = new double[LENGTH];
  final double[] value = new double[LENGTH];
  final double[] first = new double[LENGTH];

  /** The second derivative if it is wanted, and otherwise work space. */
  final double[] second = new double[LENGTH];

  final double[] work = new double[LENGTH];
  int length;
  boolean wantsSecond;

  Chunk() {}

  /** Writes a function and its derivatives at each entry; false if one is outside its domain. */
  boolean apply(
      Elementary function, Dense argument, Dense values, Dense firsts, @Nullable Dense seconds) {
    wantsSecond = seconds != null;
    int size = Loops.size(argument);
    for (int from = 0; from < size; from += length) {
      length = Math.min(LENGTH, size - from);
      System.arraycopy(argument.data, argument.offset + from, x, 0, length);
      if (!function.apply(this)) {
        return false;
      }
      System.arraycopy(value, 0, values.data, from, length);
      System.arraycopy(first, 0, firsts.data, from, length);
      if (seconds != null) {
        System.arraycopy(second, 0, seconds.data, from, length);
      }
    }
    return true;
  }
}
