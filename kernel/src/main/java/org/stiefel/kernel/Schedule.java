package org.stiefel.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Cuts the tree of panels into branches that threads can take on together. The first wave of
 * branches holds whole subtrees. Later waves hold chains of the panels above them, each after all
 * of its descendants. The cut depends on the pattern alone, never on the number of threads.
 */
final class Schedule {
  /** Subtrees hold at most one part in this many of the factor, so that their times even out. */
  private static final int PARTS = 16;

  /** A subtree with fewer entries is not worth a branch of its own. */
  private static final int LEAST_ENTRIES = 10_000;

  final List<List<Branch>> waves = new ArrayList<>();

  /** The rows that a solve works on: those of U, and then the private rows of each branch. */
  final int workRows;

  /** Where a forward solve sends the update for each border column of each panel. */
  final int[][] destinations;

  /** The panels {@code from} inclusive to {@code to} exclusive. */
  static final class Branch {
    final int from;
    int to;
    int wave;
    long entries;

    /** The later rows that the branch updates. It sums those updates in its private rows. */
    int[] shared = {};

    int firstPrivateRow;

    Branch(int from) {
      this.from = from;
    }
  }

  Schedule(Panels panels, Interruption interruption) {
    destinations = panels.borders.clone();
    Panels.Union union = new Panels.Union(panels.order);
    int rows = panels.order;
    for (Branch branch : cut(panels)) {
      interruption.poll();
      branch.firstPrivateRow = rows;
      rows = Math.addExact(rows, divertUpdates(panels, branch, union));
      while (waves.size() <= branch.wave) {
        waves.add(new ArrayList<>());
      }
      waves.get(branch.wave).add(branch);
    }
    workRows = rows;
    for (List<Branch> wave : waves) {
      wave.sort(Comparator.comparingLong(branch -> -branch.entries));
    }
  }

  static long entries(List<Branch> wave) {
    long sum = 0;
    for (Branch branch : wave) {
      sum += branch.entries;
    }
    return sum;
  }

  private static List<Branch> cut(Panels panels) {
    long[] subtrees = new long[panels.count];
    long total = 0;
    for (int p = 0; p < panels.count; p++) {
      long own = (long) panels.rows(p) * panels.length(p);
      total += own;
      subtrees[p] += own;
      if (panels.parents[p] != AssemblyTree.ROOT) {
        subtrees[panels.parents[p]] += subtrees[p];
      }
    }
    return cut(panels, subtrees, Math.max(LEAST_ENTRIES, total / PARTS));
  }

  /** A panel is large if its subtree has more than {@code grain} entries. */
  private static List<Branch> cut(Panels panels, long[] subtrees, long grain) {
    List<Branch> branches = new ArrayList<>();
    int[] largeChildren = new int[panels.count];
    int[] latestWave = new int[panels.count];
    Branch last = new Branch(0);
    for (int p = 0; p < panels.count; p++) {
      int parent = panels.parents[p];
      boolean large = subtrees[p] > grain;
      if (!large && parent != AssemblyTree.ROOT && subtrees[parent] <= grain) {
        continue;
      }
      boolean joins =
          large
              ? largeChildren[p] == 1 && last.wave > 0 && panels.parents[p - 1] == p
              : last.wave == 0 && last.entries + subtrees[p] <= grain;
      if (!joins || branches.isEmpty()) {
        last = new Branch(last.to);
        last.wave = large ? latestWave[p] + 1 : 0;
        branches.add(last);
      }
      last.to = p + 1;
      last.entries += large ? (long) panels.rows(p) * panels.length(p) : subtrees[p];
      if (large && parent != AssemblyTree.ROOT) {
        largeChildren[parent]++;
        latestWave[parent] = Math.max(latestWave[parent], last.wave);
      }
    }
    return branches;
  }

  /** Returns the number of private rows, in which a backward solve also gathers each panel's. */
  private int divertUpdates(Panels panels, Branch branch, Panels.Union union) {
    int end = panels.firsts[branch.to];
    int longest = 0;
    union.begin(end);
    for (int p = branch.from; p < branch.to; p++) {
      longest = Math.max(longest, panels.length(p));
      if (panels.parents[p] >= branch.to) {
        union.addAll(panels.borders[p]);
      }
    }
    branch.shared = union.sorted();
    for (int p = branch.from; p < branch.to; p++) {
      int[] border = panels.borders[p];
      if (border.length > 0 && border[border.length - 1] >= end) {
        destinations[p] = border.clone();
        for (int i = border.length - 1; i >= 0 && border[i] >= end; i--) {
          destinations[p][i] =
              branch.firstPrivateRow + Arrays.binarySearch(branch.shared, border[i]);
        }
      }
    }
    return Math.max(longest, branch.shared.length);
  }
}
