package org.stiefel.kernel;

import java.util.Arrays;

/**
 * A graph in the course of elimination, in no more space than it began with.
 *
 * <p>An eliminated vertex becomes an <em>element</em>, which stands for the clique of its members.
 * The other vertices are <em>variables</em>, and each lists its elements and then its remaining
 * neighbours. Variables with equal lists merge into one of greater weight. Degrees are the upper
 * bounds of Amestoy, Davis and Duff's approximate minimum degree method.
 *
 * <p>Scanning a hub's list whenever a neighbour goes would take quadratic time. So hubs are
 * inactive until {@link #wakeHubs}: they join elements, but count in no degree, and their lists are
 * left alone.
 */
final class QuotientGraph {
  static final int NONE = -1;
  private static final int[] NO_MEMBERS = {};

  /** The vertices that a variable or an element's pivot stands for; 0 for any other vertex. */
  final int[] weight;

  /** The variable or pivot into which a vertex has merged, or the element that absorbed it. */
  final int[] parent;

  /** The total weight of an element's members, hubs included. */
  final int[] border;

  /** For a variable, a bound on the weight of its neighbours; for an element, that of members. */
  final int[] degree;

  private final Adjacency graph;
  private final int[] stages;
  private final int[] lists;
  private final int[] lengths;
  private final int[] elementCounts;
  private final int[][] members;
  private final boolean[] asleep;
  private final boolean[] isVariable;

  /** The last pivot whose element took in this variable, or overlapped this element. */
  private final int[] touchedBy;

  /** For an element, the weight of its members outside the newest element. */
  private final int[] outside;

  /** The members of the newest element, and the hash table that finds equal lists among them. */
  private final int[] clique;

  private final int[] hashes;
  private final int[] nextInBucket;
  private final int[] buckets;
  private int cliqueLength;

  /** The entries of the list under comparison are those that bear the current stamp. */
  private final long[] stamps;

  private long stamp;

  /** The variables, and their total weight. */
  private int variables;

  private int remaining;

  /** Only variables of equal stage will merge. */
  QuotientGraph(Adjacency graph, int[] stages) {
    int n = graph.order;
    this.graph = graph;
    this.stages = stages;
    weight = filled(n, 1);
    parent = filled(n, NONE);
    border = new int[n];
    degree = new int[n];
    lists = graph.neighbours.clone();
    lengths = new int[n];
    elementCounts = new int[n];
    members = new int[n][];
    asleep = new boolean[n];
    isVariable = new boolean[n];
    touchedBy = filled(n, NONE);
    outside = new int[n];
    clique = new int[n];
    hashes = new int[n];
    nextInBucket = new int[n];
    buckets = new int[n];
    stamps = new long[n];
    variables = n;
    remaining = n;
    Arrays.fill(members, NO_MEMBERS);
    Arrays.fill(isVariable, true);
    for (int v = 0; v < n; v++) {
      lengths[v] = graph.degree(v);
      degree[v] = lengths[v];
      asleep[v] = graph.isHub(v);
    }
    mergeRepeatedRows();
  }

  /** The unknowns at one node of a mesh usually come in a row, and are twins from the start. */
  private void mergeRepeatedRows() {
    for (int v = 0, first = 0; v < graph.order; v++) {
      if (!asleep[v] && stages[v] == stages[first] && graph.repeatsPrevious(v)) {
        merge(v, first);
        degree[first]--;
      } else {
        first = v;
      }
    }
  }

  int variables() {
    return variables;
  }

  static int[] filled(int length, int value) {
    int[] result = new int[length];
    Arrays.fill(result, value);
    return result;
  }

  /** Whether v is a variable that could be the next pivot. */
  boolean isCandidate(int v) {
    return isVariable[v] && !asleep[v];
  }

  /** Turns a variable into an element, and returns the vertices whose state that has changed. */
  int[] eliminate(int pivot) {
    isVariable[pivot] = false;
    variables--;
    gatherClique(pivot);
    for (int i = 0; i < cliqueLength; i++) {
      if (!asleep[clique[i]]) {
        measureOverlaps(clique[i], pivot);
      }
    }
    Arrays.fill(buckets, 0, cliqueLength, NONE);
    for (int i = 0; i < cliqueLength; i++) {
      if (!asleep[clique[i]]) {
        update(i, pivot);
      }
    }
    remaining -= weight[pivot];
    finishElement(pivot);
    return members[pivot];
  }

  private void gatherClique(int pivot) {
    cliqueLength = 0;
    int start = graph.starts[pivot];
    for (int at = start; at < start + elementCounts[pivot]; at++) {
      int element = lists[at];
      if (parent[element] == NONE) {
        gather(members[element], 0, members[element].length, pivot);
        absorb(element, pivot);
      }
    }
    gather(lists, start + elementCounts[pivot], start + lengths[pivot], pivot);
  }

  private void gather(int[] vertices, int from, int to, int pivot) {
    for (int at = from; at < to; at++) {
      int v = vertices[at];
      if (isVariable[v] && touchedBy[v] != pivot) {
        touchedBy[v] = pivot;
        clique[cliqueLength++] = v;
      }
    }
  }

  private void absorb(int element, int pivot) {
    parent[element] = pivot;
    members[element] = NO_MEMBERS;
  }

  /** For each of v's elements, subtracts v's weight from the weight outside the clique. */
  private void measureOverlaps(int v, int pivot) {
    for (int at = graph.starts[v], end = at + elementCounts[v]; at < end; at++) {
      int element = lists[at];
      if (touchedBy[element] != pivot) {
        touchedBy[element] = pivot;
        outside[element] = degree[element];
      }
      outside[element] -= weight[v];
    }
  }

  /**
   * Drops from a member's list all that the new element covers, and lists that instead. The degree
   * becomes a bound on the member's neighbours outside the clique.
   */
  private void update(int index, int pivot) {
    int v = clique[index];
    int start = graph.starts[v];
    int end = start;
    long beyond = 0;
    int hash = 0;
    for (int at = start; at < start + elementCounts[v]; at++) {
      int element = lists[at];
      if (survives(element, pivot)) {
        lists[end++] = element;
        beyond += outside[element];
        hash += element;
      }
    }
    int firstNeighbour = end;
    for (int at = start + elementCounts[v]; at < start + lengths[v]; at++) {
      int u = lists[at];
      if (isVariable[u] && touchedBy[u] != pivot) {
        lists[end++] = u;
        beyond += asleep[u] ? 0 : weight[u];
        hash += u;
      }
    }
    if (end == start) {
      merge(v, pivot); // all its neighbours are in the clique, so it goes at no further fill
      return;
    }
    // The list has room, because it has lost the pivot or one of the pivot's elements.
    lists[end] = lists[firstNeighbour];
    lists[firstNeighbour] = pivot;
    elementCounts[v] = firstNeighbour + 1 - start;
    lengths[v] = end + 1 - start;
    degree[v] = (int) Math.min(degree[v], beyond);
    mergeWithTwin(index, hash & Integer.MAX_VALUE);
  }

  /** Absorbs an element that lies within the clique, unless it has hubs, which may lie outside. */
  private boolean survives(int element, int pivot) {
    if (parent[element] == NONE && outside[element] == 0 && border[element] == degree[element]) {
      absorb(element, pivot);
    }
    return parent[element] == NONE;
  }

  /** Merges a member into an earlier one with the same list, or else adds it to the hash table. */
  private void mergeWithTwin(int index, int hash) {
    int v = clique[index];
    int bucket = hash % cliqueLength;
    for (int other = buckets[bucket]; other != NONE; other = nextInBucket[other]) {
      if (hashes[other] == hash && areTwins(v, clique[other])) {
        merge(v, clique[other]);
        return;
      }
    }
    hashes[index] = hash;
    nextInBucket[index] = buckets[bucket];
    buckets[bucket] = index;
  }

  private boolean areTwins(int u, int v) {
    if (lengths[u] != lengths[v] || stages[u] != stages[v]) {
      return false;
    }
    stamp++;
    for (int at = graph.starts[u], end = at + lengths[u]; at < end; at++) {
      stamps[lists[at]] = stamp;
    }
    for (int at = graph.starts[v], end = at + lengths[v]; at < end; at++) {
      if (stamps[lists[at]] != stamp) {
        return false;
      }
    }
    return true;
  }

  private void merge(int v, int into) {
    weight[into] += weight[v];
    weight[v] = 0;
    parent[v] = into;
    isVariable[v] = false;
    variables--;
  }

  /** Records the new element, and adds it to the degrees of its members. */
  private void finishElement(int pivot) {
    int all = 0;
    int awake = 0;
    for (int i = 0; i < cliqueLength; i++) {
      all += weight[clique[i]];
      awake += asleep[clique[i]] ? 0 : weight[clique[i]];
    }
    border[pivot] = all;
    degree[pivot] = awake;
    members[pivot] = Arrays.copyOf(clique, cliqueLength);
    for (int i = 0; i < cliqueLength; i++) {
      int v = clique[i];
      if (isCandidate(v)) {
        degree[v] = (int) Math.min(remaining, (long) degree[v] + awake) - weight[v];
      }
    }
  }

  /** Brings the hubs up to date, once they are the only variables. */
  void wakeHubs() {
    for (int v = 0; v < graph.order; v++) {
      if (asleep[v]) {
        lengths[v] = 0;
        degree[v] = 0;
      }
    }
    for (int element = 0; element < graph.order; element++) {
      for (int v : members[element]) {
        if (asleep[v]) {
          degree[element] = border[element];
          append(v, element, border[element] - 1);
          elementCounts[v]++;
        }
      }
    }
    for (int v = 0; v < graph.order; v++) {
      for (int e = graph.starts[v]; asleep[v] && e < graph.starts[v + 1]; e++) {
        if (asleep[graph.neighbours[e]]) {
          append(v, graph.neighbours[e], 1);
        }
      }
    }
    Arrays.fill(asleep, false);
  }

  /** The hub's list has room, because each of its elements has replaced one of its neighbours. */
  private void append(int hub, int entry, int neighbours) {
    lists[graph.starts[hub] + lengths[hub]++] = entry;
    degree[hub] = (int) Math.min(remaining - 1, (long) degree[hub] + neighbours);
  }
}
