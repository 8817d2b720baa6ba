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

  /** The real rows that store one row of U. */
  private final int parts;

  private final Csr a;
  private final boolean definite;
  private final Interruption interruption;
  private final double[][] values;

  /** Where S is −1, and which panels have such a row. */
  private final boolean[] negative;

  private final boolean[] indefinite;
  private final Map<Thread, Buffers> buffers = new ConcurrentHashMap<>();
  private volatile boolean failed;

  private final class Buffers {
    final int[] rows = new int[Panels.MOST_ROWS];
    final int[] places = new int[STRIP];
    final double[] product = new double[parts * Panels.MOST_ROWS * STRIP];
    final double[] signed =
        new double[parts * parts * Panels.MOST_ROWS * Panels.MOST_ROWS + Kernel.ROWS];
  }

  /** If {@code definite}, a negative pivot is a failure. */
  LeftLooking(Panels panels, Csr a, boolean definite, Interruption interruption) {
    this.panels = panels;
    parts = panels.field.parts();
    this.a = a;
    this.definite = definite;
    this.interruption = interruption;
    values = panels.allocate(interruption);
    negative = new boolean[panels.order];
    indefinite = new boolean[panels.count];
  }

  /** Threads share the subtrees, and then the strips of each panel above those. */
  Optional<SparseFactor> factor(Schedule schedule) {
    for (List<Branch> wave : schedule.waves) {
      if (!wave.isEmpty() && wave.get(0).wave == 0) {
        Parallel.forEach(wave.size(), Schedule.entries(wave), i -> factorAlone(wave.get(i)));
      } else {
        wave.forEach(this::factor);
      }
    }
    return failed
        ? Optional.empty()
        : Optional.of(new SparseFactor(panels, schedule, values, negative));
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
    for (int i = 0; i < panels.rows(panel); i++) {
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
      if (column >= position && (a.values[e] != 0 || a.imaginary(e) != 0)) {
        int place = panels.place(panel, column);
        if (place < 0) {
          throw Refusal.of(
              "entry (%d, %d) lies outside the analysed pattern; analyse a pattern that holds it"
                  .formatted(row, a.indices[e]));
        }
        u.set(parts * i, place, a.values[e]);
        if (parts == 2) {
          u.set(2 * i + 1, place, a.imaginary(e));
        }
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
    int square = panels.rows(source);
    Dense left = signed(source, rows.columns(square + top, square + top + height), own);
    Dense right = rows.columns(square + from, square + to);
    findPlaces(panel, border, top, height, own.rows);
    findPlaces(panel, border, from, width, own.places);
    if (isRun(own.rows, height) && isRun(own.places, width)) {
      multiply(left, right, 1, u.window(parts * own.rows[0], own.places[0], parts * height, width));
      return;
    }
    multiply(left, right, 0, new Dense(parts * height, width, own.product));
    for (int i = 0; i < height; i++) {
      for (int part = 0; part < parts; part++) {
        scatter(
            own.product,
            (parts * i + part) * width,
            width,
            own.places,
            u.data,
            u.index(parts * own.rows[i] + part, 0));
      }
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
    if (parts == 2) {
      return embedded(panel, v, own);
    }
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

  /** The real E for which EᵀW stores (SV)ᴴW, where V and W are stored as panels are. */
  private Dense embedded(int panel, Dense v, Buffers own) {
    Dense e = new Dense(v.rows, 2 * v.columns, own.signed);
    for (int p = 0; p < v.rows; p += 2) {
      double sign = negative[panels.firsts[panel] + p / 2] ? -1 : 1;
      for (int j = 0; j < v.columns; j++) {
        double real = sign * v.get(p, j);
        double imaginary = sign * v.get(p + 1, j);
        e.set(p, 2 * j, real);
        e.set(p, 2 * j + 1, -imaginary);
        e.set(p + 1, 2 * j, imaginary);
        e.set(p + 1, 2 * j + 1, real);
      }
    }
    return e;
  }

  /** Turns one strip into rows of U, a tile's height at a time. */
  private void eliminate(int panel, Dense u, int strip) {
    int end = Math.min(u.columns, strip + STRIP);
    int rows = panels.rows(panel);
    for (int top = 0; top < rows; top += Kernel.ROWS / parts) {
      int height = Math.min(Kernel.ROWS / parts, rows - top);
      if (top > 0) {
        int from = Math.max(strip, top);
        Dense left = signed(panel, u.window(0, top, parts * top, height), buffers());
        Dense right = u.window(0, from, parts * top, end - from);
        multiply(left, right, 1, u.window(parts * top, from, parts * height, end - from));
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
    int row = parts * i;
    for (int p = top; p < i; p++) {
      double sign = negative[first + p] ? 1 : -1;
      double real = sign * u.get(parts * p, i);
      addRow(u, row, real, parts * p, from, to);
      if (parts == 2) {
        double imaginary = sign * u.get(2 * p + 1, i);
        addRow(u, row, imaginary, 2 * p + 1, from, to);
        addRow(u, row + 1, real, 2 * p + 1, from, to);
        addRow(u, row + 1, -imaginary, 2 * p, from, to);
      }
    }
    int rest = from;
    if (from == i) {
      double pivot = u.get(row, i);
      if (!Double.isFinite(pivot) || pivot == 0 || (definite && pivot < 0)) {
        return false;
      }
      negative[first + i] = pivot < 0;
      indefinite[panel] |= pivot < 0;
      u.set(row + parts - 1, i, 0);
      u.set(row, i, Math.sqrt(Math.abs(pivot)));
      rest++;
    }
    double scale = (negative[first + i] ? -1 : 1) / u.get(row, i);
    for (int part = 0; part < parts; part++) {
      int at = u.index(row + part, rest);
      Entrywise.combine(0, u.data, at, scale, u.data, at, to - rest);
    }
    return true;
  }

  private static void addRow(Dense u, int row, double weight, int other, int from, int to) {
    Entrywise.combine(
        1, u.data, u.index(row, from), weight, u.data, u.index(other, from), to - from);
  }
}
