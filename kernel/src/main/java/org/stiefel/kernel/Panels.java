package org.stiefel.kernel;

import java.util.Arrays;

/**
 * The pattern of U and its layout in memory. A panel is a supernode, or a slice of a large one:
 * some consecutive rows, stored row by row as their square diagonal block and then their border,
 * the other columns in which they have entries. Panels are in postorder. A complex row is stored as
 * two real ones: its real parts, and then its imaginary parts.
 */
final class Panels {
  /** Deep enough for products at full speed, and a multiple of both sides of a tile. */
  static final int MOST_ROWS = 96;

  /** Panels share arrays of up to this many entries, so that the factor may have any size. */
  private static final int SLAB_ENTRIES = 1 << 22;

  private static final int[] EMPTY = {};

  final Field field;
  final int order;
  final int count;

  /** The row of A that each row of U stands for. */
  final int[] permutation;

  /** The inverse of the permutation. */
  final int[] positions;

  /** The first row of each panel, and the order at the end. */
  final int[] firsts;

  final int[] parents;

  /** The columns of each border, ascending. */
  final int[][] borders;

  /** The panels whose borders meet the rows of each panel, ascending. */
  final int[][] sources;

  /** The array that holds each panel, and where it begins there. */
  final int[] slabs;

  final int[] offsets;
  private final int[] slabLengths;

  Panels(Field field, Adjacency graph, AssemblyTree tree, Interruption interruption) {
    this.field = field;
    order = graph.order;
    int supernodes = tree.widths.length;
    int[] firstRows = new int[supernodes + 1];
    int[] firstPanels = new int[supernodes + 1];
    for (int s = 0; s < supernodes; s++) {
      firstRows[s + 1] = firstRows[s] + tree.widths[s];
      firstPanels[s + 1] = firstPanels[s] + (tree.widths[s] + MOST_ROWS - 1) / MOST_ROWS;
    }
    count = firstPanels[supernodes];
    firsts = new int[count + 1];
    parents = new int[count];
    for (int s = 0; s < supernodes; s++) {
      for (int p = firstPanels[s]; p < firstPanels[s + 1]; p++) {
        firsts[p] = firstRows[s] + (p - firstPanels[s]) * MOST_ROWS;
        parents[p] = p + 1;
      }
      int above = tree.parents[s];
      parents[firstPanels[s + 1] - 1] = above == AssemblyTree.ROOT ? above : firstPanels[above];
    }
    firsts[count] = order;
    permutation = new int[order];
    positions = QuotientGraph.filled(order, -1);
    placeRows(graph, tree.nodes, firstRows, interruption);
    borders = new int[count][];
    findBorders(graph, interruption);
    sources = new int[count][];
    findSources(interruption);
    slabs = new int[count];
    offsets = new int[count];
    slabLengths = layOut();
  }

  int rows(int panel) {
    return firsts[panel + 1] - firsts[panel];
  }

  /** The entries in each row of a panel. */
  int length(int panel) {
    return rows(panel) + borders[panel].length;
  }

  /** The column of U at this place in a panel's rows. */
  int column(int panel, int place) {
    int rows = rows(panel);
    return place < rows ? firsts[panel] + place : borders[panel][place - rows];
  }

  /** The place in a panel's rows of a column from its first on; negative if it has none. */
  int place(int panel, int column) {
    if (column < firsts[panel + 1]) {
      return column - firsts[panel];
    }
    int index = Arrays.binarySearch(borders[panel], column);
    return index < 0 ? index : rows(panel) + index;
  }

  /** The index of the first column in a panel's border that is not below this one. */
  int borderIndex(int panel, int column) {
    int index = Arrays.binarySearch(borders[panel], column);
    return index < 0 ? -index - 1 : index;
  }

  /** Room for the entries of U, all zero. */
  double[][] allocate(Interruption interruption) {
    double[][] values = new double[slabLengths.length][];
    for (int slab = 0; slab < values.length; slab++) {
      interruption.poll();
      values[slab] = new double[slabLengths[slab]];
    }
    return values;
  }

  /** The real rows that store a panel. */
  Dense window(double[][] values, int panel) {
    int length = length(panel);
    return new Dense(
        field.parts() * rows(panel), length, values[slabs[panel]], offsets[panel], length);
  }

  /**
   * The order within a supernode is free. Its rows are placed as earlier rows first reach them, so
   * that the borders of its descendants consist of long runs.
   */
  private void placeRows(Adjacency graph, int[] nodes, int[] firstRows, Interruption interruption) {
    int[] grouped = new int[order];
    int[] next = firstRows.clone();
    for (int v = 0; v < order; v++) {
      grouped[next[nodes[v]]++] = v;
    }
    next = firstRows.clone();
    for (int row = 0; row < order; row++) {
      if (row % MOST_ROWS == 0) {
        interruption.poll();
      }
      int v = grouped[row];
      placeRow(v, nodes, next);
      for (int e = graph.starts[v]; e < graph.starts[v + 1]; e++) {
        placeRow(graph.neighbours[e], nodes, next);
      }
    }
  }

  private void placeRow(int v, int[] nodes, int[] next) {
    if (positions[v] < 0) {
      positions[v] = next[nodes[v]]++;
      permutation[positions[v]] = v;
    }
  }

  /** A border is the union of the children's borders and the panel's own entries in A. */
  private void findBorders(Adjacency graph, Interruption interruption) {
    Union union = new Union(order);
    int[] orphans = new int[count];
    int waiting = 0;
    for (int p = 0; p < count; p++) {
      interruption.poll();
      union.begin(firsts[p + 1]);
      while (waiting > 0 && parents[orphans[waiting - 1]] == p) {
        union.addAll(borders[orphans[--waiting]]);
      }
      for (int row = firsts[p]; row < firsts[p + 1]; row++) {
        addEntries(graph, permutation[row], union);
      }
      borders[p] = union.sorted();
      orphans[waiting++] = p;
    }
  }

  private void addEntries(Adjacency graph, int v, Union union) {
    for (int e = graph.starts[v]; e < graph.starts[v + 1]; e++) {
      union.add(positions[graph.neighbours[e]]);
    }
  }

  private void findSources(Interruption interruption) {
    int[] owners = new int[order];
    for (int p = 0; p < count; p++) {
      Arrays.fill(owners, firsts[p], firsts[p + 1], p);
    }
    Arrays.fill(sources, EMPTY);
    int[] counts = new int[count];
    for (int p = 0; p < count; p++) {
      interruption.poll();
      sources[p] = counts[p] == 0 ? EMPTY : Arrays.copyOf(sources[p], counts[p]);
      addSource(p, owners, counts);
    }
  }

  private void addSource(int source, int[] owners, int[] counts) {
    int previous = source;
    for (int column : borders[source]) {
      int target = owners[column];
      if (target != previous) {
        if (counts[target] == sources[target].length) {
          sources[target] = Arrays.copyOf(sources[target], 2 * counts[target] + 4);
        }
        sources[target][counts[target]++] = source;
        previous = target;
      }
    }
  }

  /** Returns the lengths of the slabs, which leave room for a tile to read past any panel. */
  private int[] layOut() {
    int[] lengths = new int[count];
    int slab = 0;
    long used = 0;
    for (int p = 0; p < count; p++) {
      long entries = (long) field.parts() * rows(p) * length(p);
      if (used > 0 && used + entries > SLAB_ENTRIES) {
        slab++;
        used = 0;
      }
      slabs[p] = slab;
      offsets[p] = (int) used;
      used += entries;
      long surplus = (Kernel.ROWS - 1L) * length(p) + 2L * Kernels.PLAIN.lanes();
      lengths[slab] = Math.max(lengths[slab], Math.toIntExact(used + surplus));
    }
    return Arrays.copyOf(lengths, Math.min(count, slab + 1));
  }

  /** A set of the columns from some bound on. Each new set must have a higher bound. */
  static final class Union {
    private final int[] lastBound;
    private final int[] columns;
    private int bound;
    private int size;

    Union(int order) {
      lastBound = new int[order];
      columns = new int[order];
    }

    void begin(int leastColumn) {
      bound = leastColumn;
      size = 0;
    }

    void add(int column) {
      if (column >= bound && lastBound[column] != bound) {
        lastBound[column] = bound;
        columns[size++] = column;
      }
    }

    void addAll(int[] more) {
      for (int column : more) {
        add(column);
      }
    }

    int[] sorted() {
      Arrays.sort(columns, 0, size);
      return size == 0 ? EMPTY : Arrays.copyOf(columns, size);
    }
  }
}
