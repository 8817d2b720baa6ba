package org.stiefel.formats.hdf5;

import io.jhdf.api.Dataset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.stiefel.formats.variables.NumberArray;
import org.stiefel.kernel.Dense;

/** The dimensions of a dataset, and where its entries belong in a matrix of samples. */
final class Axes {
  /** As the file lists them, the last varying fastest. A scalar has one. */
  private final long[] lengths;

  private final List<Long> shape;
  private final int sampleAxis;
  private final int columns;

  /** The samples lie along the first axis or, if the axes are reversed, along the last. */
  Axes(Dataset dataset, boolean reversed) {
    this.lengths =
        dataset.isScalar() ? new long[] {dataset.getSize()} : dataset.getDimensionsAsLong();
    this.shape = new ArrayList<>(Arrays.stream(lengths).boxed().toList());
    if (reversed) {
      Collections.reverse(shape);
    }
    this.sampleAxis = reversed ? lengths.length - 1 : 0;
    this.columns = (int) NumberArray.columns(shape);
  }

  List<Long> shape() {
    return shape;
  }

  long[] lengths() {
    return lengths.clone();
  }

  int sampleAxis() {
    return sampleAxis;
  }

  int rows() {
    return (int) lengths[sampleAxis];
  }

  int columns() {
    return columns;
  }

  /** Copies those entries of a box that fall in a band of rows, which starts at {@code first}. */
  void scatter(double[] box, long[] corner, int[] size, Dense band, int first) {
    int rank = lengths.length;
    int[] counts = new int[rank];
    int[] boxSteps = new int[rank];
    int[] bandSteps = new int[rank];
    int parts = band.field().parts();
    int from = 0;
    int to = 0;
    int boxStep = parts;
    int columnStep = parts;
    for (int axis = rank - 1; axis >= 0; axis--) {
      boolean samples = axis == sampleAxis;
      long origin = samples ? first : 0;
      long start = Math.max(corner[axis], origin);
      long end = Math.min(corner[axis] + size[axis], samples ? origin + band.rows : lengths[axis]);
      if (start >= end) {
        return;
      }
      counts[axis] = (int) (end - start);
      boxSteps[axis] = boxStep;
      bandSteps[axis] = samples ? parts * columns : columnStep;
      from += (int) (start - corner[axis]) * boxStep;
      to += (int) (start - origin) * bandSteps[axis];
      boxStep *= size[axis];
      columnStep *= samples ? 1 : (int) lengths[axis];
    }
    for (int part = 0; part < parts; part++) {
      new Copy(box, boxSteps, band.parts().data, bandSteps, counts)
          .along(0, from + part, to + part);
    }
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Copy(
      double[] source, int[] sourceSteps, double[] target, int[] targetSteps, int[] counts) {
    void along(int axis, int from, int to) {
      boolean last = axis == counts.length - 1;
      for (int i = 0; i < counts[axis]; i++, from += sourceSteps[axis], to += targetSteps[axis]) {
        if (last) {
          target[to] = source[from];
        } else {
          along(axis + 1, from, to);
        }
      }
    }
  }
}
