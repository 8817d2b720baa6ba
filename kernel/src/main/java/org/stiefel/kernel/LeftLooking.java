package org.stiefel.kernel;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.stiefel.kernel.Schedule.Branch;

/**
 * The numeric factorization A = UᵀSU. Each panel in turn takes its entries of A, subtracts what its
 * descendants contribute, and is eliminated. A panel writes only to itself, so subtrees are
 * independent, and little memory is needed beyond the factor.
 */
final class LeftLooking {
  /** Columns of a panel that are worked on together, and stay in the second-level cache. */
  private static final int STRIP = 192;

  private final Panels panels;
  private final Csr a;
  private final boolean definite;
  private final Interruption interruption;
  private final double[][] values;

  /** Where S is −1, and which panels have such a row. */
  private final boolean[] negative;

  private final boolean[] indefinite;
  private final Map<Thread, Buffers> buffers = new ConcurrentHashMap<>();
  private volatile boolean failed;

  private static final class Buffers {
    final int[] rows = new int[Panels.MOST_ROWS];
    final int[] places = new int[STRIP];
    final double[] product = new double[Panels.MOST_ROWS * STRIP];
    final double[] signed = new double[Panels.MOST_ROWS * Panels.MOST_ROWS + Kernel.ROWS];
  }

  /** If {@code definite}, a negative pivot is a failure. */
  LeftLooking(Panels panels, Csr a, boolean definite, Interruption interruption) {
    this.panels = panels;
    this.a = a;
    this.definite = definite;
    this.interruption = interruption;
    values = panels.allocate(interruption);
    negative = new boolean[panels.order];
    indefinite = new boolean[panels.count];
  }

  /** Threads share the subtrees, and then the strips of each panel above those. */
  Optional<SparseFactor> factor(Schedule schedule, Field field) {
    for (List<Branch> wave : schedule.waves) {
      if (!wave.isEmpty() && wave.get(0).wave == 0) {
        Parallel.forEach(wave.size(), Schedule.entries(wave), i -> factorAlone(wave.get(i)));
      } else {
        wave.forEach(this::factor);
      }
    }
    return failed
        ? Optional.empty()
        : Optional.of(new SparseFactor(field, panels, schedule, values, negative));
  }

  private Buffers buffers() {
    return buffers.computeIfAbsent(Thread.currentThread(), thread -> new Buffers());
  }

  /** The other threads have subtrees of their own, so strips are not offered to them. */
  private void factorAlone(Branch branch) {
    Parallel.limitedTo(
        1,
        () -> {
          factor(branch);
          return branch;
        });
  }

  private void factor(Branch branch) {
    for (int panel = branch.from; panel < branch.to && !failed; panel++) {
      interruption.poll();
      factor(panel);
    }
  }

  /** The first strip holds the diagonal block, which the others need for their elimination. */
  private void factor(int panel) {
    Dense u = panels.window(values, panel);
    for (int i = 0; i < u.rows; i++) {
      assembleRow(panel, u, i);
    }
    if (u.columns <= STRIP) {
      update(panel, u, 0);
      eliminate(panel, u, 0);
      return;
    }
    int strips = (u.columns + STRIP - 1) / STRIP;
    long work = (long) u.rows * u.rows * u.columns;
    Parallel.forEach(
        strips,
        work + (long) panels.sources[panel].length * u.columns,
        strip -> {
          update(panel, u, strip * STRIP);
          if (strip == 0) {
            eliminate(panel, u, 0);
          }
        });
    if (!failed) {
      Parallel.forEach(strips - 1, work, strip -> eliminate(panel, u, (strip + 1) * STRIP));
    }
  }

  private void assembleRow(int panel, Dense u, int i) {
    int position = panels.firsts[panel] + i;
    int row = panels.permutation[position];
    for (int e = a.starts[row]; e < a.starts[row + 1]; e++) {
      int column = panels.positions[a.indices[e]];
      if (column >= position && a.values[e] != 0) {
        int place = panels.place(panel, column);
        if (place < 0) {
          throw Refusal.of(
              "entry (%d, %d) lies outside the analysed pattern; analyse a pattern that holds it"
                  .formatted(row, a.indices[e]));
        }
        u.set(i, place, a.values[e]);
      }
    }
  }

  /** Subtracts all that descendants contribute to the strip that begins at this place. */
  private void update(int panel, Dense u, int strip) {
    int firstColumn = panels.column(panel, strip);
    int lastColumn = panels.column(panel, Math.min(u.columns, strip + STRIP) - 1);
    Buffers own = buffers();
    for (int source : panels.sources[panel]) {
      int from = panels.borderIndex(source, firstColumn);
      int to = panels.borderIndex(source, lastColumn + 1);
      if (from < to) {
        subtract(source, from, to, panel, u, own);
      }
    }
    interruption.poll();
  }

  /** Subtracts VᵀSW: V is the source's border on the panel's rows, and W that border's range. */
  private void subtract(int source, int from, int to, int panel, Dense u, Buffers own) {
    int[] border = panels.borders[source];
    int top = panels.borderIndex(source, panels.firsts[panel]);
    int height = panels.borderIndex(source, panels.firsts[panel + 1]) - top;
    int width = to - from;
    Dense rows = panels.window(values, source);
    Dense left = signed(source, rows.columns(rows.rows + top, rows.rows + top + height), own);
    Dense right = rows.columns(rows.rows + from, rows.rows + to);
    findPlaces(panel, border, top, height, own.rows);
    findPlaces(panel, border, from, width, own.places);
    if (isRun(own.rows, height) && isRun(own.places, width)) {
      multiply(left, right, 1, u.window(own.rows[0], own.places[0], height, width));
      return;
    }
    multiply(left, right, 0, new Dense(height, width, own.product));
    for (int i = 0; i < height; i++) {
      scatter(own.product, i * width, width, own.places, u.data, u.index(own.rows[i], 0));
    }
  }

  private static boolean isRun(int[] ascending, int count) {
    return ascending[count - 1] - ascending[0] == count - 1;
  }

  /** Columns come in runs, so the place after the last one is tried before any search. */
  private void findPlaces(int panel, int[] columns, int from, int count, int[] places) {
    for (int j = 0, next = 0; j < count; j++) {
      int column = columns[from + j];
      places[j] = panels.column(panel, next) == column ? next : panels.place(panel, column);
      next = places[j] + 1;
    }
  }

  private static void scatter(double[] x, int xt, int count, int[] places, double[] y, int yt) {
    for (int j = 0; j < count; j++) {
      y[yt + places[j]] += x[xt + j];
    }
  }

  /**
   * C = keep · C − VᵀW. The operands fit the cache, so the packing in {@link Products} would not
   * pay.
   */
  private static void multiply(Dense v, Dense w, double keep, Dense c) {
    Tiles.multiply(-1, v, true, w, keep, c);
  }

  /** Returns SV, for a window V on the leading rows of a panel. */
  private Dense signed(int panel, Dense v, Buffers own) {
    if (!indefinite[panel]) {
      return v;
    }
    Dense result = new Dense(v.rows, v.columns, own.signed);
    for (int i = 0; i < v.rows; i++) {
      double sign = negative[panels.firsts[panel] + i] ? -1 : 1;
      Entrywise.combine(0, result.data, result.index(i, 0), sign, v.data, v.index(i, 0), v.columns);
    }
    return result;
  }

  /** Turns one strip into rows of U, a tile's height at a time. */
  private void eliminate(int panel, Dense u, int strip) {
    int end = Math.min(u.columns, strip + STRIP);
    for (int top = 0; top < u.rows; top += Kernel.ROWS) {
      int height = Math.min(Kernel.ROWS, u.rows - top);
      if (top > 0) {
        int from = Math.max(strip, top);
        Dense left = signed(panel, u.window(0, top, top, height), buffers());
        Dense right = u.window(0, from, top, end - from);
        multiply(left, right, 1, u.window(top, from, height, end - from));
      }
      for (int i = top; i < top + height; i++) {
        if (!eliminateRow(panel, u, top, i, Math.max(strip, i), end)) {
          failed = true;
          return;
        }
      }
    }
  }

  /** Finishes some columns of row i, which lacks the updates from row {@code top} on. */
  private boolean eliminateRow(int panel, Dense u, int top, int i, int from, int to) {
    int first = panels.firsts[panel];
    int at = u.index(i, from);
    for (int p = top; p < i; p++) {
      double weight = negative[first + p] ? u.get(p, i) : -u.get(p, i);
      Entrywise.combine(1, u.data, at, weight, u.data, u.index(p, from), to - from);
    }
    if (from == i) {
      double pivot = u.get(i, i);
      if (!Double.isFinite(pivot) || pivot == 0 || (definite && pivot < 0)) {
        return false;
      }
      negative[first + i] = pivot < 0;
      indefinite[panel] |= pivot < 0;
      u.set(i, i, Math.sqrt(Math.abs(pivot)));
      at++;
    }
    double scale = (negative[first + i] ? -1 : 1) / u.get(i, i);
    Entrywise.combine(0, u.data, at, scale, u.data, at, u.index(i, to) - at);
    return true;
  }
}
