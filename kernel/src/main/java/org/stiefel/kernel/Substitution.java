package org.stiefel.kernel;

import java.util.Arrays;
import java.util.List;
import org.stiefel.kernel.Schedule.Branch;

/**
 * One solve of UᵀSUX = B, in a permuted copy of B. Most panels are so small that a call of {@link
 * Products} would cost more than their arithmetic, so this drives the tiles itself.
 */
final class Substitution {
  private static final int ROWS = Kernel.ROWS;
  private static final int LANES = Kernels.PLAIN.lanes();

  /** Gathered rows that stay in the cache while the rows of a panel pass, going backward. */
  private static final int BACKWARD_DEPTH = 384;

  /** Rows of B that one thread copies at a time. */
  private static final int LOAD_ROWS = 4096;

  private final SparseFactor factor;
  private final Panels panels;
  private final Schedule schedule;
  private final Dense b;
  private final double[] x;
  private final int columns;

  Substitution(SparseFactor factor, Dense b, double[] workspace) {
    this.factor = factor;
    this.b = b;
    panels = factor.panels;
    schedule = factor.schedule;
    x = workspace;
    columns = b.columns;
  }

  /** The length of the workspace, with room for a tile to read past its last row. */
  static long workspace(Schedule schedule, int columns) {
    return (long) schedule.workRows * columns + 2L * LANES;
  }

  void run() {
    Parallel.forEach(
        (panels.order + LOAD_ROWS - 1) / LOAD_ROWS,
        (long) panels.order * columns,
        part -> load(part * LOAD_ROWS, Math.min(panels.order, (part + 1) * LOAD_ROWS)));
    for (List<Branch> wave : schedule.waves) {
      Parallel.forEach(wave.size(), work(wave), i -> forward(wave.get(i)));
      for (Branch branch : wave) {
        deliverUpdates(branch);
      }
    }
    for (int w = schedule.waves.size() - 1; w >= 0; w--) {
      List<Branch> wave = schedule.waves.get(w);
      Parallel.forEach(wave.size(), work(wave), i -> backward(wave.get(i)));
    }
  }

  private long work(List<Branch> wave) {
    return Schedule.entries(wave) * (1 + columns / LANES);
  }

  private void load(int from, int to) {
    Arrays.fill(x, from * columns, to * columns, 0);
    for (int row = from; row < to; row++) {
      copy(b.parts().data, placeOf(row), b.field().parts(), x, row * columns, 1);
    }
  }

  /** Where the parts of B begin that a row of U stands for; see {@link Embedding}. */
  private int placeOf(int row) {
    int given = panels.permutation[row];
    return b.isComplex() ? b.parts().index(given / 2, given % 2) : b.index(given, 0);
  }

  private void copy(double[] from, int at, int step, double[] to, int place, int stride) {
    if (step == stride) {
      System.arraycopy(from, at, to, place, columns);
      return;
    }
    for (int j = 0; j < columns; j++) {
      to[place + j * stride] = from[at + j * step];
    }
  }

  private void deliverUpdates(Branch branch) {
    for (int i = 0; i < branch.shared.length; i++) {
      addRow(branch.shared[i], 1, branch.firstPrivateRow + i);
    }
  }

  private void addRow(int row, double weight, int other) {
    for (int j = 0, to = row * columns, from = other * columns; j < columns; j++) {
      x[to + j] += weight * x[from + j];
    }
  }

  private void scaleRow(int row, double weight) {
    for (int j = row * columns, end = j + columns; j < end; j++) {
      x[j] *= weight;
    }
  }

  private void forward(Branch branch) {
    int first = branch.firstPrivateRow;
    Arrays.fill(x, first * columns, (first + branch.shared.length) * columns, 0);
    Sweep sweep = new Sweep(branch);
    for (int panel = branch.from; panel < branch.to; panel++) {
      Dense u = panels.window(factor.values, panel);
      if (columns == 1) {
        forwardColumn(u, panels.firsts[panel], schedule.destinations[panel]);
      } else {
        sweep.forward(u, panels.firsts[panel], schedule.destinations[panel]);
      }
    }
  }

  private void backward(Branch branch) {
    Sweep sweep = new Sweep(branch);
    for (int panel = branch.to - 1; panel >= branch.from; panel--) {
      Dense u = panels.window(factor.values, panel);
      gather(panel, branch.firstPrivateRow);
      if (columns == 1) {
        backwardColumn(u, branch.firstPrivateRow);
      } else {
        sweep.backward(u, branch.firstPrivateRow);
      }
      store(panel, branch.firstPrivateRow);
    }
  }

  /** Lines up a row for each column of the panel: its own rows times S, and then the border's. */
  private void gather(int panel, int into) {
    int first = panels.firsts[panel];
    int rows = panels.rows(panel);
    System.arraycopy(x, first * columns, x, into * columns, rows * columns);
    for (int i = 0; i < rows; i++) {
      if (factor.negative[first + i]) {
        scaleRow(into + i, -1);
      }
    }
    int[] border = panels.borders[panel];
    for (int i = 0; i < border.length; ) {
      int run = runLength(border, i, border.length);
      System.arraycopy(x, border[i] * columns, x, (into + rows + i) * columns, run * columns);
      i += run;
    }
  }

  private static int runLength(int[] rows, int from, int to) {
    int end = from + 1;
    while (end < to && rows[end] == rows[end - 1] + 1) {
      end++;
    }
    return end - from;
  }

  /** Copies a panel's solved rows to where its descendants read them, and to B. */
  private void store(int panel, int from) {
    int first = panels.firsts[panel];
    System.arraycopy(x, from * columns, x, first * columns, panels.rows(panel) * columns);
    for (int row = first; row < panels.firsts[panel + 1]; row++) {
      copy(x, row * columns, 1, b.parts().data, placeOf(row), b.field().parts());
    }
  }

  private void forwardColumn(Dense u, int first, int[] destinations) {
    double[] updates = Scratch.TILE.get(destinations.length);
    for (int i = 0; i < u.rows; i++) {
      double solved = x[first + i] / u.get(i, i);
      x[first + i] = solved;
      int at = u.index(i, 0);
      for (int j = i + 1; j < u.rows; j++) {
        x[first + j] -= solved * u.data[at + j];
      }
      Entrywise.combine(
          i == 0 ? 0 : 1, updates, 0, solved, u.data, at + u.rows, destinations.length);
    }
    for (int j = 0; j < destinations.length; j++) {
      x[destinations[j]] -= updates[j];
    }
  }

  private void backwardColumn(Dense u, int first) {
    for (int i = u.rows - 1; i >= 0; i--) {
      double sum = Entrywise.dot(u.data, u.index(i, i + 1), x, first + i + 1, u.columns - i - 1);
      x[first + i] = (x[first + i] - sum) / u.get(i, i);
    }
  }

  /** One thread's substitutions for several columns. */
  private final class Sweep {
    private final Kernel kernel;
    private final double[] tile = new double[2 * LANES * ROWS];

    Sweep(Branch branch) {
      kernel = Kernels.get(Kernels.Loops.TILES, branch.entries * columns);
    }

    /** Solves with the transposed diagonal block, and updates the border rows. */
    void forward(Dense u, int first, int[] destinations) {
      for (int top = 0; top < u.rows; top += ROWS) {
        int height = Math.min(ROWS, u.rows - top);
        subtract(top, u.data, u.index(0, top), 1, u.stride, first, first + top, height);
        forwardTriangle(u, first, top, top + height);
      }
      for (int i = 0; i < destinations.length; i += ROWS) {
        updateBorder(u, first, destinations, i);
      }
    }

    private void forwardTriangle(Dense u, int first, int top, int bottom) {
      for (int i = top; i < bottom; i++) {
        for (int p = top; p < i; p++) {
          addRow(first + i, -u.get(p, i), first + p);
        }
        scaleRow(first + i, 1 / u.get(i, i));
      }
    }

    /** Updates a tile's height of destinations, one run of consecutive rows at a time. */
    private void updateBorder(Dense u, int first, int[] destinations, int from) {
      int to = Math.min(destinations.length, from + ROWS);
      for (int j = 0; j < columns; j += 2 * LANES) {
        multiply(u.rows, u.data, u.index(0, u.rows + from), 1, u.stride, first, j);
        for (int i = from; i < to; ) {
          int run = runLength(destinations, i, to);
          subtractTile(destinations[i], run, j);
          i += run;
          if (i < to) {
            System.arraycopy(tile, 2 * LANES * run, tile, 0, 2 * LANES * (to - i));
          }
        }
      }
    }

    /** Solves for the first of the gathered rows, which begin at {@code first}. */
    void backward(Dense u, int first) {
      int near = Math.min(u.columns, u.rows + BACKWARD_DEPTH);
      for (int from = near; from < u.columns; from += BACKWARD_DEPTH) {
        for (int top = 0; top < u.rows; top += ROWS) {
          subtractColumns(u, first, top, from, Math.min(u.columns, from + BACKWARD_DEPTH));
        }
      }
      for (int top = (u.rows - 1) / ROWS * ROWS; top >= 0; top -= ROWS) {
        int bottom = Math.min(u.rows, top + ROWS);
        subtractColumns(u, first, top, bottom, near);
        backwardTriangle(u, first, top, bottom);
      }
    }

    private void subtractColumns(Dense u, int first, int top, int from, int to) {
      int height = Math.min(ROWS, u.rows - top);
      int at = u.index(top, from);
      subtract(to - from, u.data, at, u.stride, 1, first + from, first + top, height);
    }

    private void backwardTriangle(Dense u, int first, int top, int bottom) {
      for (int i = bottom - 1; i >= top; i--) {
        for (int p = i + 1; p < bottom; p++) {
          addRow(first + i, -u.get(i, p), first + p);
        }
        scaleRow(first + i, 1 / u.get(i, i));
      }
    }

    /** Subtracts from some rows a block of U, laid out as in {@link Kernel}, times known rows. */
    private void subtract(
        int depth, double[] u, int at, int down, int along, int known, int row, int height) {
      for (int j = 0; j < columns && depth > 0; j += 2 * LANES) {
        multiply(depth, u, at, down, along, known, j);
        subtractTile(row, height, j);
      }
    }

    private void multiply(int depth, double[] u, int at, int down, int along, int known, int j) {
      if (columns - j > LANES) {
        kernel.wideTile(
            depth, u, at, down, along, x, known * columns + j, columns, tile, 0, 2 * LANES);
      } else {
        kernel.narrowTile(
            depth, u, at, down, along, x, known * columns + j, columns, tile, 0, 2 * LANES);
      }
    }

    private void subtractTile(int row, int height, int j) {
      int width = Math.min(2 * LANES, columns - j);
      (width < LANES ? Kernels.PLAIN : kernel)
          .combineRows(
              height, width, 1, x, row * columns + j, columns, -1, null, 0, tile, 0, 2 * LANES);
    }
  }
}
