package org.stiefel.applications.validation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.stiefel.applications.statistics.Labels;
import org.stiefel.data.Batch;
import org.stiefel.data.Model;

/** Accuracy: the share of the samples that get their own class. */
final class ClassTally implements Tally {
  private record Cell(String truth, String predicted) {}

  private final List<String> classes;
  private final Map<String, String> known = new HashMap<>();
  private final Map<Cell, Long> cells = new HashMap<>();
  private final long[] right;
  private final long[] seen;
  private long strangers;
  private String firstStranger = "";

  ClassTally(List<String> classes, int folds) {
    this.classes = classes;
    classes.forEach(name -> known.put(key(name), name));
    right = new long[folds];
    seen = new long[folds];
  }

  @Override
  public void add(int fold, Model model, Batch rows) {
    List<String> predicted = model.classify(rows.values());
    seen[fold] += predicted.size();
    for (int i = 0; i < predicted.size(); i++) {
      String truth = known.getOrDefault(key(rows.labels().get(i)), rows.labels().get(i));
      right[fold] += truth.equals(predicted.get(i)) ? 1 : 0;
      if (known.containsKey(key(truth))) {
        cells.merge(new Cell(truth, predicted.get(i)), 1L, Long::sum);
      } else if (strangers++ == 0) {
        firstStranger = truth;
      }
    }
  }

  /** Formats differ in how they spell the two classes true and false. */
  private String key(String label) {
    boolean truthValue = label.equalsIgnoreCase("true") || label.equalsIgnoreCase("false");
    return truthValue && classes.size() == 2 ? label.toLowerCase(Locale.ROOT) : label;
  }

  @Override
  public String measure() {
    return "accuracy";
  }

  @Override
  public double value() {
    return (double) Arrays.stream(right).sum() / samples();
  }

  @Override
  public double value(int fold) {
    return (double) right[fold] / seen[fold];
  }

  @Override
  public int folds() {
    return seen.length;
  }

  @Override
  public long samples() {
    return Arrays.stream(seen).sum();
  }

  @Override
  public List<String> classes() {
    return classes;
  }

  @Override
  public long confusion(String truth, String predicted) {
    return cells.getOrDefault(new Cell(truth, predicted), 0L);
  }

  @Override
  public List<String> notices() {
    return strangers == 0
        ? List.of()
        : List.of(
            "the label of %d of the %d samples, such as '%s', is none of the model's classes (%s); they count as errors"
                .formatted(strangers, samples(), firstStranger, Labels.some(classes)));
  }
}
