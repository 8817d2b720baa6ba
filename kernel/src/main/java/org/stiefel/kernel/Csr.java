package org.stiefel.kernel;

import java.util.Arrays;

/** A sparse matrix in compressed rows, with the columns of each row ascending and distinct. */
public final class Csr {
  private static final int PART_ROWS = 1024;

  public final int rows;
  public final int columns;
  public final int[] starts;
  public final int[] indices;
  public final double[] values;

  /** A matrix over the three arrays, which are neither copied nor checked. */
  public Csr(int rows, int columns, int[] starts, int[] indices, double[] values) {
    this.rows = rows;
    this.columns = columns;
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  /** Assembles the first {@code count} entries, given in any order; duplicates are added up. */
  public static Csr assemble(
      int rows, int columns, int count, int[] row, int[] column, double[] value) {
    Csr sorted = bucket(columns, rows, count, column, row, value).transpose();
    int kept = 0;
    for (int i = 0, from = 0; i < rows; i++) {
      int to = sorted.starts[i + 1];
      for (int e = from; e < to; e++) {
        if (kept > sorted.starts[i] && sorted.indices[kept - 1] == sorted.indices[e]) {
          sorted.values[kept - 1] += sorted.values[e];
        } else {
          sorted.indices[kept] = sorted.indices[e];
          sorted.values[kept++] = sorted.values[e];
        }
      }
      sorted.starts[i + 1] = kept;
      from = to;
    }
    return sorted;
  }

  /** A stable counting sort of entries by their major index, which becomes the row. */
  private static Csr bucket(
      int height, int width, int count, int[] major, int[] minor, double[] value) {
    int[] starts = new int[height + 1];
    for (int e = 0; e < count; e++) {
      starts[major[e] + 1]++;
    }
    for (int i = 0; i < height; i++) {
      starts[i + 1] += starts[i];
    }
    int[] next = starts.clone();
    Csr result = new Csr(height, width, starts, new int[count], new double[count]);
    for (int e = 0; e < count; e++) {
      int at = next[major[e]]++;
      result.indices[at] = minor[e];
      result.values[at] = value[e];
    }
    return result;
  }

  public int entries() {
    return starts[rows];
  }

  public double get(int row, int column) {
    int at = Arrays.binarySearch(indices, starts[row], starts[row + 1], column);
    return at < 0 ? 0 : values[at];
  }

  public Csr transpose() {
    int[] row = new int[entries()];
    for (int i = 0; i < rows; i++) {
      Arrays.fill(row, starts[i], starts[i + 1], i);
    }
    return bucket(columns, rows, entries(), indices, row, values);
  }

  public Dense toDense() {
    Dense result = new Dense(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        result.set(i, indices[e], values[e]);
      }
    }
    return result;
  }

  /** Y = weight · this · X + keep · Y. Y must not overlap X. */
  public Dense multiply(double weight, Dense x, double keep, Dense y) {
    if (x.rows != columns || y.rows != rows || y.columns != x.columns) {
      throw Refusal.of(
          "cannot multiply a " + rows + "×" + columns + " matrix by a " + x.shape() + " matrix");
    }
    long work = (long) entries() * x.columns;
    Kernel kernel = Kernels.get(Kernels.Loops.SPARSE, work);
    Parallel.forEach(
        (rows + PART_ROWS - 1) / PART_ROWS,
        work / 2,
        part -> {
          double[] sums = Scratch.TILE.get(2 * kernel.lanes());
          for (int i = part * PART_ROWS; i < Math.min(rows, (part + 1) * PART_ROWS); i++) {
            multiplyRow(kernel, i, weight, x, keep, y, sums);
          }
        });
    return y;
  }

  private void multiplyRow(
      Kernel kernel, int i, double weight, Dense x, double keep, Dense y, double[] sums) {
    int from = starts[i];
    int to = starts[i + 1];
    int full = 2 * kernel.lanes();
    for (int j = 0; j < x.columns; j += full) {
      int width = Math.min(full, x.columns - j);
      if (width > 2 && from < to && x.index(indices[to - 1], j) <= x.data.length - full) {
        kernel.sparseRow(indices, values, from, to, x.data, x.offset + j, x.stride, sums);
      } else {
        for (int c = 0; c < width; c++) {
          double sum = 0;
          for (int e = from; e < to; e++) {
            sum += values[e] * x.get(indices[e], j + c);
          }
          sums[c] = sum;
        }
      }
      Entrywise.combine(keep, y.data, y.index(i, j), weight, sums, 0, width);
    }
  }
}
