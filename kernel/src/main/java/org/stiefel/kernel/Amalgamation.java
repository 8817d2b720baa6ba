package org.stiefel.kernel;

/**
 * Turns the elements of a finished elimination into an {@link AssemblyTree}. An element's parent is
 * the one that absorbed it, and a child joins its parent where that stores few zeros.
 */
final class Amalgamation {
  private static final int NONE = QuotientGraph.NONE;

  /** The fixed cost of a supernode in a solve is about that of this many entries. */
  private static final int FREE_ZEROS = 24;

  /** Gathering and scattering one border row costs about as much as this many entries. */
  private static final int FREE_ZEROS_PER_BORDER_COLUMN = 4;

  /** Wide supernodes run faster by more than this share of their entries. */
  private static final double FREE_SHARE = 0.03;

  /** The elements, children before parents. The arrays below are indexed by vertex. */
  private final int[] pivots;

  private final int[] parent;
  private final int[] border;

  /** The rows of a supernode; 0 for a vertex that is part of its parent. */
  private final int[] width;

  private final double[] zeros;

  private Amalgamation(QuotientGraph eliminated, int[] pivots) {
    this.pivots = pivots;
    parent = eliminated.parent;
    border = eliminated.border;
    width = eliminated.weight;
    zeros = new double[parent.length];
  }

  /** Overwrites the graph's arrays, so the graph cannot be used afterward. */
  static AssemblyTree of(QuotientGraph eliminated, int[] pivots) {
    Amalgamation amalgamation = new Amalgamation(eliminated, pivots);
    amalgamation.mergeChildren();
    return amalgamation.tree();
  }

  /**
   * The child with the longest border fits its parent best, so it is considered for merging first.
   */
  private void mergeChildren() {
    int[] firstChild = QuotientGraph.filled(parent.length, NONE);
    int[] sibling = new int[parent.length];
    for (int node : pivots) {
      for (int child = firstChild[node]; child != NONE; child = sibling[child]) {
        mergeIfCheap(child, node);
      }
      if (parent[node] != NONE) {
        link(node, firstChild, sibling);
      }
    }
  }

  private void link(int node, int[] firstChild, int[] sibling) {
    int first = firstChild[parent[node]];
    if (first == NONE || border[node] >= border[first]) {
      sibling[node] = first;
      firstChild[parent[node]] = node;
    } else {
      sibling[node] = sibling[first];
      sibling[first] = node;
    }
  }

  private void mergeIfCheap(int child, int node) {
    double added = (double) width[child] * (width[node] + border[node] - border[child]);
    double total = zeros[child] + zeros[node] + added;
    double allowed =
        FREE_ZEROS
            + (double) FREE_ZEROS_PER_BORDER_COLUMN * border[child]
            + FREE_SHARE * Allowance.entries(width[child] + width[node], border[node]);
    if (added == 0 || total <= allowed) {
      zeros[node] = total;
      width[node] += width[child];
      width[child] = 0;
    }
  }

  /** The supernode that holds a vertex. Shortens the path that it follows. */
  private int supernode(int vertex) {
    int holder = vertex;
    while (width[holder] == 0) {
      holder = parent[holder];
    }
    for (int v = vertex; v != holder; ) {
      int next = parent[v];
      parent[v] = holder;
      v = next;
    }
    return holder;
  }

  private AssemblyTree tree() {
    int[] survivors = new int[pivots.length];
    int count = 0;
    for (int node : pivots) {
      if (width[node] > 0) {
        survivors[count++] = node;
        parent[node] = parent[node] == NONE ? NONE : supernode(parent[node]);
      }
    }
    int[] numbers = postorder(survivors, count);
    int[] parents = new int[count];
    int[] widths = new int[count];
    int[] borders = new int[count];
    for (int i = 0; i < count; i++) {
      int node = survivors[i];
      parents[numbers[node]] = parent[node] == NONE ? AssemblyTree.ROOT : numbers[parent[node]];
      widths[numbers[node]] = width[node];
      borders[numbers[node]] = border[node];
    }
    int[] nodes = new int[parent.length];
    for (int v = 0; v < nodes.length; v++) {
      nodes[v] = numbers[supernode(v)];
    }
    return new AssemblyTree(nodes, parents, widths, borders);
  }

  /**
   * Measures the subtrees from the leaves up, then assigns each a range of numbers from the root
   * down.
   */
  private int[] postorder(int[] supernodes, int count) {
    int[] sizes = new int[parent.length];
    double[] entries = new double[parent.length];
    int[] heaviest = QuotientGraph.filled(parent.length, NONE);
    for (int i = 0; i < count; i++) {
      int node = supernodes[i];
      int above = parent[node];
      sizes[node]++;
      entries[node] += Allowance.entries(width[node], border[node]);
      if (above != NONE) {
        sizes[above] += sizes[node];
        entries[above] += entries[node];
        if (heaviest[above] == NONE || entries[node] > entries[heaviest[above]]) {
          heaviest[above] = node;
        }
      }
    }
    int[] numbers = new int[parent.length];
    int[] highestFree = new int[parent.length];
    for (int i = count - 1, nextRoot = count - 1; i >= 0; i--) {
      int node = supernodes[i];
      int above = parent[node];
      if (above == NONE) {
        numbers[node] = nextRoot;
        nextRoot -= sizes[node];
      } else if (node == heaviest[above]) {
        numbers[node] = numbers[above] - 1;
      } else {
        numbers[node] = highestFree[above];
        highestFree[above] -= sizes[node];
      }
      highestFree[node] = numbers[node] - 1 - (heaviest[node] == NONE ? 0 : sizes[heaviest[node]]);
    }
    return numbers;
  }
}
