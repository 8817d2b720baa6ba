package org.stiefel.applications.statistics;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;
import org.stiefel.matrix.Matrix;

/**
 * The count and mean of each class of samples, and their pooled scatter about those means. Memory
 * does not depend on the number of samples, and moments of parts of the data can be merged.
 *
 * <p>Welford's update adds (m − 1)/m · δδᵀ to the scatter, where δ is the distance of a class's
 * m-th sample from the mean of those before. Here the rows √((m − 1)/m) · δ are collected, so that
 * many updates become one Gram product. Nothing is ever subtracted from the scatter, and means are
 * kept relative to each class's first sample: a large offset costs no digits, and a constant column
 * has a variance of exactly zero.
 *
 * <p>An instance is for one thread at a time.
 */
public final class Moments implements Serializable {
  /** The label of samples that have none. */
  public static final String UNLABELLED = "";

  @Serial private static final long serialVersionUID = 1L;
  private static final int PENDING_ROWS = 768;

  private final int order;
  private final HashMap<String, Group> groups = new HashMap<>();

  /** Only the upper triangle is kept up to date. */
  private final double[] scatter;

  private transient @Nullable Dense pending;
  private transient int pendingRows;

  /** The moments of no samples with this many columns. */
  public Moments(int order) {
    this.order = order;
    scatter = new Dense(order, order).data;
  }

  /** Adds finite samples, one to a row; {@code labels} has one for each, or is empty. */
  public Moments add(Matrix samples, List<String> labels) {
    requireOrder(samples.columns());
    Dense rows = Storage.dense(samples);
    for (int i = 0; i < rows.rows; i++) {
      add(rows.data, rows.index(i, 0), labels.isEmpty() ? UNLABELLED : labels.get(i));
    }
    return this;
  }

  /** Adds one finite sample. */
  public Moments add(double[] sample, String label) {
    requireOrder(sample.length);
    add(sample, 0, label);
    return this;
  }

  /** Adds all the samples that {@code other} has seen. */
  public Moments merge(Moments other) {
    requireOrder(other.order);
    other.flush();
    scatter().add(1, other.scatter());
    other.groups.forEach(this::merge);
    return this;
  }

  /** Brings the fields up to date, for a serializer that reads them without asking, like Kryo. */
  public Moments flush() {
    if (pending != null && pendingRows > 0) {
      Products.addGramUpper(1, pending.rows(0, pendingRows), scatter());
      pendingRows = 0;
    }
    return this;
  }

  /** The number of samples so far in each class. */
  Map<String, Long> counts() {
    Map<String, Long> counts = new HashMap<>();
    groups.forEach((label, group) -> counts.put(label, group.count));
    return counts;
  }

  /** The statistics of the samples so far. Classes are sorted, so the order of merging is moot. */
  public Summary summary() {
    if (groups.isEmpty()) {
      throw new InvalidInputException("there are no samples to fit");
    }
    flush();
    List<String> classes = Labels.sorted(groups.keySet());
    List<Group> members = classes.stream().map(groups::get).toList();
    List<Long> counts = members.stream().map(group -> group.count).toList();
    double total = counts.stream().mapToLong(Long::longValue).sum();
    double[] origin = members.get(0).origin;
    Dense means = new Dense(members.size(), order);
    Dense mean = new Dense(1, order);
    for (int c = 0; c < means.rows; c++) {
      for (int j = 0; j < order; j++) {
        means.set(c, j, members.get(c).meanFrom(origin, j));
      }
      mean.add(counts.get(c) / total, means.rows(c, c + 1));
    }
    for (int c = 0; c < means.rows; c++) {
      means.rows(c, c + 1).add(-1, mean);
    }
    mean.add(1, new Dense(1, order, origin));
    Dense within = scatter().copy().mirrorUpper().scale(1 / total);
    return new Summary(
        classes, counts, Storage.matrix(mean), Storage.matrix(means), Covariance.of(within));
  }

  private void add(double[] values, int from, String label) {
    Group group = groups.get(label);
    if (group == null) {
      groups.put(label, new Group(Arrays.copyOfRange(values, from, from + order), 1));
      return;
    }
    Dense row = nextRow();
    group.absorb(values, from, row.data, row.offset);
  }

  private void merge(String label, Group other) {
    Group group = groups.get(label);
    if (group == null) {
      group = new Group(other.origin, other.count);
      System.arraycopy(other.offset, 0, group.offset, 0, order);
      groups.put(label, group);
    } else {
      Dense row = nextRow();
      group.absorb(other, row.data, row.offset);
    }
  }

  private Dense nextRow() {
    if (pendingRows == PENDING_ROWS) {
      flush();
    }
    if (pending == null) {
      pending = new Dense(PENDING_ROWS, order);
    }
    pendingRows++;
    return pending.rows(pendingRows - 1, pendingRows);
  }

  private Dense scatter() {
    return new Dense(order, order, scatter);
  }

  private void requireOrder(int columns) {
    if (columns != order) {
      throw new InvalidInputException(
          "samples of " + columns + " columns cannot join samples of " + order);
    }
  }

  @Serial
  private void writeObject(ObjectOutputStream out) throws IOException {
    flush();
    out.defaultWriteObject();
  }

  /** One class, whose mean is origin + offset. The origin never changes, and may be shared. */
  private static final class Group implements Serializable {
    @Serial private static final long serialVersionUID = 1L;

    final double[] origin;
    final double[] offset;
    long count;

    Group(double[] origin, long count) {
      this.origin = origin;
      this.offset = new double[origin.length];
      this.count = count;
    }

    double meanFrom(double[] point, int column) {
      return (origin[column] - point[column]) + offset[column];
    }

    /** Takes in one sample, and writes the row whose outer product the scatter gains. */
    void absorb(double[] values, int from, double[] row, int to) {
      double share = 1.0 / ++count;
      double weight = Math.sqrt(1 - share);
      for (int j = 0; j < origin.length; j++) {
        double distance = (values[from + j] - origin[j]) - offset[j];
        offset[j] += share * distance;
        row[to + j] = weight * distance;
      }
    }

    /** The same for a whole group, by the formula of Chan, Golub and LeVeque. */
    void absorb(Group other, double[] row, int to) {
      double share = (double) other.count / (count + other.count);
      double weight = Math.sqrt(count * share);
      for (int j = 0; j < origin.length; j++) {
        double distance = other.meanFrom(origin, j) - offset[j];
        offset[j] += share * distance;
        row[to + j] = weight * distance;
      }
      count += other.count;
    }
  }
}
