package org.stiefel.kernel;

import java.util.Arrays;
import java.util.Optional;

/**
 * A greedy fill-reducing ordering. Vertices go stage by stage, and hubs last. Within a stage the
 * next pivot is the one whose approximate degree promises the least fill.
 */
final class MinimumDegree {
  /** Members of new elements between two checks of progress: a few milliseconds' work. */
  private static final int REVIEW_INTERVAL = 10_000;

  /**
   * On a mesh, variables merge about as fast as their degrees rise, so the edges between them stay
   * within this multiple of the pattern. On an expander graph they grow without bound, and ordering
   * would take minutes to reach a clique that breaks the allowance.
   */
  private static final double MOST_SWELLING = 3;

  /**
   * Once the edges exceed that multiple, at least about one variable in this many ends in a single
   * clique.
   */
  private static final int CORE_RATIO = 4;

  private final int[] stages;
  private final int lastStage;
  private final double patternEntries;
  private final Allowance allowance;
  private final Interruption interruption;
  private final QuotientGraph quotient;
  private final BucketQueue queue;
  private final int[] pivots;
  private int pivotCount;
  private double multiplyAdds;
  private double entries;
  private int recentPivots;
  private int recentMembers;

  private MinimumDegree(
      Adjacency graph, int[] stages, Allowance allowance, Interruption interruption) {
    this.stages = stages;
    int highest = 0;
    for (int stage : stages) {
      highest = Math.max(highest, stage);
    }
    lastStage = highest;
    patternEntries = (double) graph.order + graph.starts[graph.order];
    this.allowance = allowance;
    this.interruption = interruption;
    quotient = new QuotientGraph(graph, stages);
    queue = new BucketQueue(graph.order);
    pivots = new int[graph.order];
  }

  /** Empty as soon as the allowance cannot be met. Stages count from 0, and hubs have stage 0. */
  static Optional<AssemblyTree> order(
      Adjacency graph, int[] stages, Allowance allowance, Interruption interruption) {
    return new MinimumDegree(graph, stages, allowance, interruption).run();
  }

  private Optional<AssemblyTree> run() {
    for (int stage = 0; stage <= lastStage; stage++) {
      if (!eliminateStage(stage)) {
        return Optional.empty();
      }
    }
    quotient.wakeHubs();
    if (!eliminateStage(0)) {
      return Optional.empty();
    }
    return Optional.of(Amalgamation.of(quotient, Arrays.copyOf(pivots, pivotCount)))
        .filter(tree -> allowance.allows(tree.multiplyAdds, tree.bytes));
  }

  private boolean eliminateStage(int stage) {
    interruption.poll();
    for (int v = 0; v < stages.length; v++) {
      enqueue(v, stage, 0);
    }
    while (!queue.isEmpty()) {
      if (!eliminate(queue.removeLeast(), stage)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether the allowance still holds, given that the pivot's border is now a clique. */
  private boolean eliminate(int pivot, int stage) {
    int[] changed = quotient.eliminate(pivot);
    for (int v : changed) {
      queue.remove(v);
      enqueue(v, stage, quotient.degree[pivot] - quotient.weight[v]);
    }
    pivots[pivotCount++] = pivot;
    multiplyAdds += Allowance.multiplyAdds(quotient.weight[pivot], quotient.border[pivot]);
    entries += Allowance.entries(quotient.weight[pivot], quotient.border[pivot]);
    recentPivots++;
    recentMembers += 1 + changed.length;
    return allowance.allowsClique(quotient.border[pivot], multiplyAdds, entries)
        && (recentMembers < REVIEW_INTERVAL || review());
  }

  /**
   * Polls for an interruption, and returns whether the ordering may still meet the allowance. A
   * graph with given separators is assumed not to be an expander.
   */
  private boolean review() {
    interruption.poll();
    double edges = (double) quotient.variables() * recentMembers / recentPivots;
    recentPivots = 0;
    recentMembers = 0;
    return lastStage > 0
        || edges < MOST_SWELLING * patternEntries
        || allowance.allowsClique(quotient.variables() / CORE_RATIO, multiplyAdds, entries);
  }

  /**
   * Of a variable's d neighbours, c are known to be joined already, so about (d² − c²) / 2 edges
   * would be new. Keys grow with that fill for each vertex eliminated, and the root keeps them
   * below d. On irregular meshes this halves the work that d alone leads to.
   */
  private void enqueue(int v, int stage, int joined) {
    if (stages[v] == stage && quotient.isCandidate(v)) {
      double degree = quotient.degree[v];
      queue.add(v, (int) Math.sqrt((degree - joined) * (degree + joined) / quotient.weight[v]));
    }
  }
}
