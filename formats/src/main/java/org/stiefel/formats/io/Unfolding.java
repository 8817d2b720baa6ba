package org.stiefel.formats.io;

import java.util.Arrays;
import java.util.List;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/** Makes an array from the matrix that has its first axis in the rows and the rest in columns. */
public final class Unfolding {
  private Unfolding() {}

  /**
   * The array of a shape that has been checked against the limits.
   *
   * @param flat just read and seen by nobody else, since its entries are moved in place
   * @param fortran whether the second axis varies fastest along a row, and not the last
   * @param stackedLast whether the last axis counts the matrices of a stack, as in MATLAB
   */
  public static NdArray of(List<Long> shape, Operand flat, boolean fortran, boolean stackedLast) {
    int[] lengths = shape.stream().mapToInt(Math::toIntExact).toArray();
    int[] across = Arrays.stream(lengths).skip(1).filter(length -> length != 1).toArray();
    if (!fortran || across.length < 2 || flat.rows() == 0) {
      return Storage.array(lengths, flat, stackedLast);
    }
    Dense dense = Storage.entries(flat);
    reverseAxes(dense, across);
    return Storage.array(lengths, Storage.operand(dense), stackedLast);
  }

  private static void reverseAxes(Dense flat, int[] lengths) {
    int[] steps = new int[lengths.length];
    steps[0] = 1;
    for (int axis = 1; axis < lengths.length; axis++) {
      steps[axis] = steps[axis - 1] * lengths[axis - 1];
    }
    Dense stored = Limits.dense(1, flat.columns, flat.field());
    int[] index = new int[lengths.length];
    for (int i = 0; i < flat.rows; i++) {
      stored.set(flat.rows(i, i + 1));
      int from = 0;
      for (int j = 0; j < flat.columns; j++) {
        flat.set(i, j, stored.real(0, from), stored.imaginary(0, from));
        for (int axis = lengths.length - 1; axis >= 0; axis--) {
          from += steps[axis];
          if (++index[axis] < lengths[axis]) {
            break;
          }
          from -= steps[axis] * lengths[axis];
          index[axis] = 0;
        }
      }
    }
  }
}
