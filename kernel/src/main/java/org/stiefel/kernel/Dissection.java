package org.stiefel.kernel;

import java.util.Optional;

/**
 * Nested dissection by level sets, after George and Liu. Each round cuts every large component
 * along one level of a breadth-first search from a peripheral vertex. That takes a few passes over
 * the graph, and on three-dimensional meshes gives far less fill than a greedy ordering alone.
 */
final class Dissection {
  /** On components up to this size the greedy ordering is as good. */
  private static final int LEAF = 200;

  /**
   * The larger side of a cut has at most this share of the vertices. Without the limit, each cut of
   * an expander graph would remove only a few.
   */
  private static final double MOST_IMBALANCE = 0.75;

  /** Enough for balanced cuts of any graph; one that needs more has no good level sets. */
  private static final int MOST_ROUNDS = 32;

  /** Vertices searched between two polls: about a millisecond's work. */
  private static final int POLL_INTERVAL = 1 << 14;

  /** Marks a vertex that no search may enter: a hub, or part of a separator or a leaf. */
  private static final int CLOSED = Integer.MAX_VALUE;

  private final Adjacency graph;
  private final Interruption interruption;

  /** The round, from 1, in which a vertex joined a separator; otherwise 0. */
  private final int[] rounds;

  /** The number of the last search that reached a vertex. */
  private final int[] visits;

  /** The last search: its vertices in order, and where each of its levels begins among them. */
  private final int[] reached;

  private final int[] levelStarts;
  private int levelCount;
  private int searches;

  private Dissection(Adjacency graph, Interruption interruption) {
    this.graph = graph;
    this.interruption = interruption;
    rounds = new int[graph.order];
    visits = new int[graph.order];
    reached = new int[graph.order];
    levelStarts = new int[graph.order + 1];
    for (int v = 0; v < graph.order; v++) {
      visits[v] = graph.isHub(v) ? CLOSED : 0;
    }
  }

  /**
   * The stage at which to eliminate each vertex: 0 for the leaves, and highest for the first
   * separator. Empty if the separators alone, as full matrices, would exceed the allowance.
   */
  static Optional<int[]> stages(Adjacency graph, Allowance allowance, Interruption interruption) {
    return new Dissection(graph, interruption).run(allowance);
  }

  private Optional<int[]> run(Allowance allowance) {
    double multiplyAdds = 0;
    double entries = 0;
    int lastRound = 0;
    for (int round = 1; round == lastRound + 1 && round <= MOST_ROUNDS; round++) {
      int earlierSearches = searches;
      for (int v = 0; v < graph.order; v++) {
        int separator = visits[v] <= earlierSearches ? cutComponent(v, round) : 0;
        if (separator > 0) {
          if (!allowance.allowsClique(separator, multiplyAdds, entries)) {
            return Optional.empty();
          }
          multiplyAdds += Allowance.multiplyAdds(separator, 0);
          entries += Allowance.entries(separator, 0);
          lastRound = round;
        }
      }
    }
    for (int v = 0; v < graph.order; v++) {
      rounds[v] = rounds[v] == 0 ? 0 : lastRound + 1 - rounds[v];
    }
    return Optional.of(rounds);
  }

  /** Returns the size of the separator, or 0 if the component of this vertex is left whole. */
  private int cutComponent(int vertex, int round) {
    int size = search(vertex);
    if (size > LEAF) {
      search(reached[size - 1]);
    }
    if (size <= LEAF || levelCount < 3) {
      for (int i = 0; i < size; i++) {
        visits[reached[i]] = CLOSED;
      }
      return 0;
    }
    return cutAt(bestLevel(size), round);
  }

  /** Searches breadth first, and returns the number of vertices reached. */
  private int search(int root) {
    visits[root] = ++searches;
    reached[0] = root;
    levelCount = 0;
    int size = 1;
    for (int i = 0, levelEnd = 0; i < size; i++) {
      if (i == levelEnd) {
        levelStarts[levelCount++] = i;
        levelEnd = size;
      }
      if (i % POLL_INTERVAL == 0) {
        interruption.poll();
      }
      size = visitNeighbours(reached[i], size);
    }
    levelStarts[levelCount] = size;
    return size;
  }

  private int visitNeighbours(int v, int size) {
    for (int e = graph.starts[v]; e < graph.starts[v + 1]; e++) {
      int u = graph.neighbours[e];
      if (visits[u] < searches) {
        visits[u] = searches;
        reached[size++] = u;
      }
    }
    return size;
  }

  /** The balanced level that separates the most pairs for its size, or the last inner one. */
  private int bestLevel(int size) {
    int best = levelCount - 2;
    double mostPairs = 0;
    for (int level = 1; level < levelCount - 1; level++) {
      int before = levelStarts[level];
      int after = size - levelStarts[level + 1];
      double pairs = (double) before * after / (size - before - after);
      if (pairs > mostPairs && Math.max(before, after) <= MOST_IMBALANCE * size) {
        mostPairs = pairs;
        best = level;
      }
    }
    return best;
  }

  /** Closes those vertices of a level that have a neighbour in the next, and counts them. */
  private int cutAt(int level, int round) {
    int beyond = ++searches;
    for (int i = levelStarts[level + 1]; i < levelStarts[level + 2]; i++) {
      visits[reached[i]] = beyond;
    }
    int count = 0;
    for (int i = levelStarts[level]; i < levelStarts[level + 1]; i++) {
      int v = reached[i];
      for (int e = graph.starts[v]; e < graph.starts[v + 1] && rounds[v] == 0; e++) {
        if (visits[graph.neighbours[e]] == beyond) {
          visits[v] = CLOSED;
          rounds[v] = round;
          count++;
        }
      }
    }
    return count;
  }
}
