package org.stiefel.applications.estimate;

import java.util.List;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.statistics.Labels;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;

/** What labelled samples must be like. */
final class Classes {
  private Classes() {}

  /** Refuses labels that tell nothing, and remarks on classes of one sample. */
  static void check(Side side, List<String> notices) {
    Summary summary = side.summary();
    List<String> classes = summary.classes();
    if (classes.size() < 2) {
      throw new InvalidInputException(
          "%s has a single class, '%s', but at least two are needed; check the column of labels"
              .formatted(side.schema().name(), classes.get(0)));
    }
    List<String> lone =
        IntStream.range(0, classes.size())
            .filter(c -> summary.counts().get(c) == 1)
            .mapToObj(classes::get)
            .toList();
    if (lone.size() == classes.size()) {
      throw new InvalidInputException(
          side.schema().name()
              + ": no two samples have the same label; choose a column of classes, not of names or"
              + " measurements");
    }
    if (!lone.isEmpty()) {
      notices.add(
          "only one sample has the label %s; check for a misspelling".formatted(Labels.some(lone)));
    }
  }
}
