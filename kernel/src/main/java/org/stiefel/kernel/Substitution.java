package org.stiefel.kernel;

import java.util.Arrays;
import java.util.List;
import org.stiefel.kernel.Schedule.Branch;

/**
 * One solve of UᵀSUX = B, in a permuted copy of B. Most panels are so small that a call of {@link
 * Products} would cost more than their arithmetic, so this drives the tiles itself.
 *
 * <p>A complex B is given by its {@link Dense#parts}. Going forward, the two real rows of each row
 * of a complex U meet a solved row and −i times it. Going backward, each meets the solved rows, and
 * the two sums are then joined.
 */
final class Substitution {
  private static final int ROWS = Kernel.ROWS;
  private static final int LANES = Kernels.PLAIN.lanes();

  /** Gathered rows that stay in the cache while the rows of a panel pass, going backward. */
  private static final int BACKWARD_DEPTH = 384;

  /** A panel of up to this many entries stays in the second-level cache once it is fetched. */
  private static final int FETCHED_ENTRIES = 65_536;

  /** Rows of B that one thread copies at a time. */
  private static final int LOAD_ROWS = 4096;

  private final SparseFactor factor;
  private final Panels panels;
  private final Schedule schedule;
  private final Dense b;
  private final double[] x;
  private final int columns;

  /** The real rows that store one row of U. */
  private final int parts;

  Substitution(SparseFactor factor, Dense b, double[] workspace) {
    this.factor = factor;
    this.b = b;
    panels = factor.panels;
    schedule = factor.schedule;
    x = workspace;
    columns = b.columns;
    parts = panels.field.parts();
  }

  /** The length of the workspace, with room for a tile to read past its last row. */
  static long workspace(Schedule schedule, int columns) {
    return (long) schedule.workRows * columns + 2L * LANES;
  }

  void run() {
    Parallel.forEach(
        (b.rows + LOAD_ROWS - 1) / LOAD_ROWS,
        (long) b.rows * columns,
        part -> load(part * LOAD_ROWS, Math.min(b.rows, (part + 1) * LOAD_ROWS)));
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
      System.arraycopy(b.data, b.index(panels.permutation[row], 0), x, row * columns, columns);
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

  /** Subtracts another row times entry (i, j) of a panel, whose imaginary part has this sign. */
  private void subtractRow(int row, Dense u, int i, int j, int sign, int other) {
    if (parts == 1) {
      addRow(row, -u.get(i, j), other);
    } else {
      Complexes.addMultiple(
          x,
          row * columns,
          -u.get(2 * i, j),
          -sign * u.get(2 * i + 1, j),
          x,
          other * columns,
          columns);
    }
  }

  private void scaleRow(int row, double weight) {
    for (int j = row * columns, end = j + columns; j < end; j++) {
      x[j] *= weight;
    }
  }

  /** A panel comes from memory, and faster in one sweep than in the short runs of its tiles. */
  private static void fetch(Dense u) {
    if (u.rows * u.columns <= FETCHED_ENTRIES) {
      Tiles.fetch(u.folded(0, 1, u.rows * u.columns));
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
        fetch(u);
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
        fetch(u);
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
      System.arraycopy(x, row * columns, b.data, b.index(panels.permutation[row], 0), columns);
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

    /** For a complex U: each solved row of the present panel, and −i times it. */
    private final double[] pairs =
        parts == 1 ? x : Scratch.COMPLEX.get(2 * Panels.MOST_ROWS * columns + 2 * LANES);

    Sweep(Branch branch) {
      kernel = Kernels.get(Kernels.Loops.TILES, branch.entries * columns);
    }

    /** Solves with the transposed diagonal block, and updates the border rows. */
    void forward(Dense u, int first, int[] destinations) {
      int rows = u.rows / parts;
      for (int top = 0; top < rows; top += ROWS) {
        int height = Math.min(ROWS, rows - top);
        for (int j = 0; j < columns && top > 0; j += 2 * LANES) {
          multiplyForward(parts * top, u, top, first, j);
          subtractTile(first + top, height, j);
        }
        forwardTriangle(u, first, top, top + height);
      }
      for (int i = 0; i < destinations.length; i += ROWS) {
        updateBorder(u, first, destinations, i);
      }
    }

    private void forwardTriangle(Dense u, int first, int top, int bottom) {
      for (int i = top; i < bottom; i++) {
        for (int p = top; p < i; p++) {
          subtractRow(first + i, u, p, i, -1, first + p);
        }
        scaleRow(first + i, 1 / u.get(parts * i, i));
        if (parts == 2) {
          notePair((first + i) * columns, 2 * i * columns);
        }
      }
    }

    private void notePair(int from, int to) {
      System.arraycopy(x, from, pairs, to, columns);
      for (int j = 0; j < columns; j += 2) {
        pairs[to + columns + j] = x[from + j + 1];
        pairs[to + columns + j + 1] = -x[from + j];
      }
    }

    /**
     * A tile of Uᵀ, from this column of U on, times the solved rows that begin at {@code first}.
     */
    private void multiplyForward(int depth, Dense u, int column, int first, int j) {
      multiply(depth, u.data, u.index(0, column), 1, u.stride, pairs, parts == 1 ? first : 0, j);
    }

    /** Updates a tile's height of destinations, one run of consecutive rows at a time. */
    private void updateBorder(Dense u, int first, int[] destinations, int from) {
      int to = Math.min(destinations.length, from + ROWS);
      for (int j = 0; j < columns; j += 2 * LANES) {
        multiplyForward(u.rows, u, u.rows / parts + from, first, j);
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
      int rows = u.rows / parts;
      int step = ROWS / parts;
      int near = Math.min(u.columns, rows + BACKWARD_DEPTH);
      for (int from = near; from < u.columns; from += BACKWARD_DEPTH) {
        for (int top = 0; top < rows; top += step) {
          subtractColumns(u, first, top, from, Math.min(u.columns, from + BACKWARD_DEPTH));
        }
      }
      for (int top = (rows - 1) / step * step; top >= 0; top -= step) {
        int bottom = Math.min(rows, top + step);
        subtractColumns(u, first, top, bottom, near);
        backwardTriangle(u, first, top, bottom);
      }
    }

    /** Subtracts from a tile's height of rows their part of U in some columns, times known rows. */
    private void subtractColumns(Dense u, int first, int top, int from, int to) {
      int height = Math.min(ROWS, u.rows - parts * top) / parts;
      for (int j = 0; j < columns && to > from; j += 2 * LANES) {
        multiply(to - from, u.data, u.index(parts * top, from), u.stride, 1, x, first + from, j);
        if (parts == 1) {
          subtractTile(first + top, height, j);
        } else {
          subtractJoined(first + top, height, j);
        }
      }
    }

    private void subtractJoined(int row, int height, int j) {
      int width = Math.min(2 * LANES, columns - j);
      for (int r = 0; r < height; r++) {
        int to = (row + r) * columns + j;
        int real = 4 * LANES * r;
        int imaginary = real + 2 * LANES;
        for (int c = 0; c < width; c += 2) {
          x[to + c] -= tile[real + c] - tile[imaginary + c + 1];
          x[to + c + 1] -= tile[real + c + 1] + tile[imaginary + c];
        }
      }
    }

    private void backwardTriangle(Dense u, int first, int top, int bottom) {
      for (int i = bottom - 1; i >= top; i--) {
        for (int p = i + 1; p < bottom; p++) {
          subtractRow(first + i, u, i, p, 1, first + p);
        }
        scaleRow(first + i, 1 / u.get(parts * i, i));
      }
    }

    /**
     * One tile: a block of U, laid out as in {@link Kernel}, times the rows from {@code known} on.
     */
    private void multiply(
        int depth, double[] u, int at, int down, int along, double[] rows, int known, int j) {
      if (columns - j > LANES) {
        kernel.wideTile(
            depth, u, at, down, along, rows, known * columns + j, columns, tile, 0, 2 * LANES);
      } else {
        kernel.narrowTile(
            depth, u, at, down, along, rows, known * columns + j, columns, tile, 0, 2 * LANES);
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
