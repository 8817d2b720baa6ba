package org.stiefel.spark;

import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.ml.linalg.SparseVector;
import org.stiefel.applications.statistics.Labels;
import org.stiefel.matrix.Matrix;

/**
 * Each column's class means and its scatter about them, at a cost in proportion to the entries that
 * are not zero. Welford's update takes in those; the zeros join at the end, as one group. Means are
 * kept relative to each column's first entry that is not zero, so a large offset costs no digits.
 */
final class Marginals implements Serializable {
  @Serial private static final long serialVersionUID = 1L;

  private final HashMap<String, Group> groups = new HashMap<>();
  private final double[] scatter;

  /** Zero until the column has had an entry. */
  private final double[] origin;

  private Marginals(int width) {
    scatter = new double[width];
    origin = new double[width];
  }

  static Marginals of(Iterator<Sample> samples, int width) {
    Marginals marginals = new Marginals(width);
    samples.forEachRemaining(marginals::add);
    return marginals;
  }

  Marginals merge(Marginals other) {
    Arrays.setAll(scatter, j -> scatter[j] + other.scatter[j]);
    Arrays.setAll(origin, j -> origin[j] == 0 ? other.origin[j] : origin[j]);
    other.groups.forEach(
        (label, part) -> {
          Group group = group(label);
          group.count += part.count;
          for (int j = 0; j < scatter.length; j++) {
            scatter[j] +=
                group.absorb(j, part.entries[j], (other.origin[j] - origin[j]) + part.means[j]);
          }
        });
    return this;
  }

  /** Takes in the zeros, after which nothing more can be merged. */
  Profile finish() {
    List<String> classes = Labels.sorted(groups.keySet());
    List<Group> members = classes.stream().map(this::group).toList();
    for (Group group : members) {
      for (int j = 0; j < scatter.length; j++) {
        scatter[j] += group.absorb(j, group.count - group.entries[j], -origin[j]);
      }
    }
    return Profile.of(
        classes,
        members.stream().map(group -> group.count).toList(),
        Matrix.ofRowMajor(1, origin.length, origin),
        Matrix.of(members.size(), scatter.length, (c, j) -> members.get(c).means[j]),
        Matrix.ofRowMajor(1, scatter.length, scatter));
  }

  private void add(Sample sample) {
    Group group = group(sample.label);
    group.count++;
    SparseVector x = sample.values.toSparse();
    for (int e = 0; e < x.indices().length; e++) {
      int j = x.indices()[e];
      origin[j] = origin[j] == 0 ? x.values()[e] : origin[j];
      scatter[j] += group.absorb(j, 1, x.values()[e] - origin[j]);
    }
  }

  private Group group(String label) {
    return groups.computeIfAbsent(label, unused -> new Group(scatter.length));
  }

  /** One class: for each column, how many entries it has taken in, and their mean. */
  private static final class Group implements Serializable {
    @Serial private static final long serialVersionUID = 1L;

    final long[] entries;
    final double[] means;
    long count;

    Group(int width) {
      entries = new long[width];
      means = new double[width];
    }

    /** Takes in entries of one column with this mean, and returns what its scatter gains. */
    double absorb(int column, long number, double mean) {
      if (number == 0) {
        return 0;
      }
      long before = entries[column];
      entries[column] += number;
      double share = (double) number / entries[column];
      double distance = mean - means[column];
      means[column] += share * distance;
      return before * share * distance * distance;
    }
  }
}
