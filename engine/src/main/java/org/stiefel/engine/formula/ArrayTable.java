package org.stiefel.engine.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.NdArray;

/** Names the distinct arrays of an objective, and checks each of them once. */
final class ArrayTable {
  private final InputTable names;
  private final Map<String, Entry> entries = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  /** A dense, finite array, with a name that no other array or matrix has. */
  record Entry(String name, NdArray array) {}

  ArrayTable(InputTable names) {
    this.names = names;
  }

  /** The entry of an array, under the user's name for it or else under {@code fallback}. */
  Entry entry(NdArray array, String fallback) {
    String name = names.name(Storage.flat(array), fallback);
    // A vector and its column share their entries, but differ as arrays.
    return entries.computeIfAbsent(
        name + Arrays.toString(array.shape()),
        key -> checked(taken.add(name) ? name : names.unique(name), array));
  }

  private static Entry checked(String name, NdArray array) {
    Dense flat = Storage.entries(Storage.flat(array));
    Dense entries = flat.parts();
    for (int i = 0; i < entries.rows; i++) {
      for (int j = 0; j < entries.columns; j++) {
        if (!Double.isFinite(entries.get(i, j))) {
          throw new InvalidInputException(
              name
                  + " holds "
                  + entries.get(i, j)
                  + place(array.shape(), (i * entries.columns + j) / flat.field().parts())
                  + "; every entry must be finite");
        }
      }
    }
    return new Entry(name, Storage.array(array.shape(), Storage.operand(flat)));
  }

  private static String place(int[] shape, int position) {
    int[] index = new int[shape.length];
    int rest = position;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      index[axis] = rest % shape[axis] + 1;
      rest /= shape[axis];
    }
    return shape.length == 0 ? "" : " at " + Arrays.toString(index) + ", counting from 1";
  }
}
