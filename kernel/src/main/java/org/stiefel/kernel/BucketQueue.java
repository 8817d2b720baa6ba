package org.stiefel.kernel;

import java.util.Arrays;

/** A priority queue of the vertices below n, with keys from 0 to n. Ties go to the newest. */
final class BucketQueue {
  static final int NONE = -1;

  private final int[] heads;
  private final int[] next;
  private final int[] previous;
  private final int[] keys;
  private int least;
  private int size;

  BucketQueue(int n) {
    heads = new int[n + 1];
    next = new int[n];
    previous = new int[n];
    keys = new int[n];
    Arrays.fill(heads, NONE);
    Arrays.fill(keys, NONE);
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Adds a vertex that is not in the queue. */
  void add(int v, int key) {
    int head = heads[key];
    next[v] = head;
    previous[v] = NONE;
    if (head != NONE) {
      previous[head] = v;
    }
    heads[key] = v;
    keys[v] = key;
    least = Math.min(least, key);
    size++;
  }

  /** Removes v if it is in the queue. */
  void remove(int v) {
    if (keys[v] == NONE) {
      return;
    }
    if (previous[v] == NONE) {
      heads[keys[v]] = next[v];
    } else {
      next[previous[v]] = next[v];
    }
    if (next[v] != NONE) {
      previous[next[v]] = previous[v];
    }
    keys[v] = NONE;
    size--;
  }

  int removeLeast() {
    while (heads[least] == NONE) {
      least++;
    }
    int v = heads[least];
    remove(v);
    return v;
  }
}
