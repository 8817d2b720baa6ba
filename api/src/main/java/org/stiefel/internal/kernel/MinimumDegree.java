package org.stiefel.internal.kernel;

import java.util.Arrays;
import java.util.Optional;

/**
 * A greedy fill-reducing ordering. Vertices go stage by stage, and hubs last. Within a stage the
 * next pivot is the one of least approximate degree.
 */
final class MinimumDegree {
  /** Members of new elements between two polls: about a millisecond's work. */
  private static final int POLL_INTERVAL = 10_000;

  private final int[] stages;
  private final Budget budget;
  private final Interruption interruption;
  private final QuotientGraph quotient;
  private final BucketQueue queue;
  private final int[] pivots;
  private int pivotCount;
  private double multiplyAdds;
  private double entries;
  private int sincePoll;

  private MinimumDegree(Adjacency graph, int[] stages, Budget budget, Interruption interruption) {
    this.stages = stages;
    this.budget = budget;
    this.interruption = interruption;
    quotient = new QuotientGraph(graph, stages);
    queue = new BucketQueue(graph.order);
    pivots = new int[graph.order];
  }

  /** Empty as soon as the budget is sure to be exceeded. Stages count from 0, which hubs have. */
  static Optional<AssemblyTree> order(
      Adjacency graph, int[] stages, Budget budget, Interruption interruption) {
    return new MinimumDegree(graph, stages, budget, interruption).run();
  }

  private Optional<AssemblyTree> run() {
    int lastStage = 0;
    for (int stage : stages) {
      lastStage = Math.max(lastStage, stage);
    }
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
        .filter(tree -> budget.allows(tree.multiplyAdds, tree.bytes));
  }

  private boolean eliminateStage(int stage) {
    interruption.poll();
    for (int v = 0; v < stages.length; v++) {
      enqueue(v, stage);
    }
    while (!queue.isEmpty()) {
      if (!eliminate(queue.removeLeast(), stage)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether the budget still holds, given that the pivot's border is now a clique. */
  private boolean eliminate(int pivot, int stage) {
    int[] changed = quotient.eliminate(pivot);
    for (int v : changed) {
      queue.remove(v);
      enqueue(v, stage);
    }
    pivots[pivotCount++] = pivot;
    sincePoll += 1 + changed.length;
    if (sincePoll > POLL_INTERVAL) {
      sincePoll = 0;
      interruption.poll();
    }
    multiplyAdds += Budget.multiplyAdds(quotient.weight[pivot], quotient.border[pivot]);
    entries += Budget.entries(quotient.weight[pivot], quotient.border[pivot]);
    return budget.allowsClique(quotient.border[pivot], multiplyAdds, entries);
  }

  private void enqueue(int v, int stage) {
    if (stages[v] == stage && quotient.isCandidate(v)) {
      queue.add(v, quotient.degree[v]);
    }
  }
}
