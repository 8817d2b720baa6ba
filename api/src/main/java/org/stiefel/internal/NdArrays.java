package org.stiefel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/** Lets an array stand where a matrix or a stack is needed. */
public final class NdArrays {
  private NdArrays() {}

  /** The array of this name as a matrix, without a copy; a vector is a column. */
  public static Operand matrix(String name, NdArray array) {
    if (Arrays.stream(array.shape()).skip(2).anyMatch(length -> length != 1)) {
      throw new InvalidInputException(
          name
              + " has the shape "
              + Arrays.toString(array.shape())
              + ", but a matrix has two dimensions; reshape it");
    }
    return Storage.flat(array);
  }

  /** The matrices of an array with three axes, along the axis that it is stacked on. */
  public static List<Operand> slices(NdArray array) {
    int[] shape = array.shape();
    Dense flat = Storage.entries(Storage.flat(array));
    List<Operand> slices = new ArrayList<>();
    if (Storage.isStackedLast(array)) {
      for (int slice = 0; slice < shape[2]; slice++) {
        Dense matrix = flat.field().zeros(shape[0], shape[1]);
        for (int i = 0; i < shape[0]; i++) {
          for (int j = 0, at = slice; j < shape[1]; j++, at += shape[2]) {
            matrix.set(i, j, flat.real(i, at), flat.imaginary(i, at));
          }
        }
        slices.add(Storage.operand(matrix));
      }
    } else {
      for (int slice = 0; slice < shape[0]; slice++) {
        slices.add(Storage.operand(flat.folded(slice, shape[1], shape[2])));
      }
    }
    return slices;
  }
}
