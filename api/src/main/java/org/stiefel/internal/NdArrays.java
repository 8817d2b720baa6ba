package org.stiefel.internal;

import java.util.Arrays;
import org.stiefel.InvalidInputException;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/** Lets an array stand where a matrix is needed. */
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
}
