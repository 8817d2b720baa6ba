package org.stiefel.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.stiefel.cli.output.Outcome;
import org.stiefel.cli.output.Words;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.data.View;
import org.stiefel.matrix.Matrix;

/** The first two scores of the samples, coloured by class. Of many samples, a random share. */
final class Scores {
  private static final int HEIGHT = 330;
  private static final int MAX_DOTS = 3000;

  /** As many as the style sheet has; further classes share one grey. */
  private static final int COLOURS = 10;

  private final boolean oneScore;
  private final List<Dot> dots = new ArrayList<>();
  private final Map<String, String> styles = new LinkedHashMap<>();
  private final SplittableRandom random = new SplittableRandom(0);
  private boolean moreClasses;
  private long seen;

  private record Dot(Plot.Point point, String style, String name) {}

  private Scores(boolean oneScore) {
    this.oneScore = oneScore;
  }

  /** Reads the view's table once more, since a fit keeps no samples. */
  static Markup draw(Outcome.Fitted outcome, int index) {
    View view = outcome.model().views().get(index);
    Table table = outcome.tables().get(index);
    Scores scores = new Scores(view.loadings().columns() == 1);
    if (outcome.isEmbedding()) {
      // Only labels are wanted of the table, whose rows need not be samples unless it has some.
      Table samples = table.hasLabels() ? table : Table.of(view.loadings());
      samples.forEach(batch -> scores.addEmbedded(batch, view));
    } else {
      view.transform(table).forEach(scores::addScored);
    }
    return scores.draw("Scores" + outcome.ofView(index));
  }

  private void addScored(Batch batch) {
    for (int row = 0; row < batch.values().rows(); row++) {
      add(batch, row, batch.values(), row, "sample " + (batch.position(row) + 1));
    }
  }

  private void addEmbedded(Batch batch, View view) {
    for (int row = 0; row < batch.values().rows(); row++) {
      int sample = Math.toIntExact(seen);
      add(batch, row, view.loadings(), sample, view.columns().get(sample));
    }
  }

  /** Reservoir sampling: each sample so far has the same chance to be among the dots. */
  private void add(Batch batch, int row, Matrix scores, int scoreRow, String name) {
    double second = oneScore ? batch.position(row) + 1.0 : scores.get(scoreRow, 1);
    Plot.Point point = new Plot.Point(scores.get(scoreRow, 0), second);
    Dot dot =
        batch.labels().isEmpty()
            ? new Dot(point, "c0", name)
            : new Dot(point, style(batch.labels().get(row)), name + ": " + batch.labels().get(row));
    seen++;
    if (dots.size() < MAX_DOTS) {
      dots.add(dot);
    } else {
      long slot = random.nextLong(seen);
      if (slot < MAX_DOTS) {
        dots.set((int) slot, dot);
      }
    }
  }

  private String style(String label) {
    if (styles.size() < COLOURS) {
      styles.putIfAbsent(label, "c" + styles.size());
    }
    moreClasses |= !styles.containsKey(label);
    return styles.getOrDefault(label, "other");
  }

  private Markup draw(String heading) {
    DoubleStream heights = dots.stream().mapToDouble(dot -> dot.point.y());
    Plot plot =
        new Plot(
            Axis.linear("score 1", dots.stream().mapToDouble(dot -> dot.point.x())),
            oneScore ? Axis.counting("sample", heights) : Axis.linear("score 2", heights),
            HEIGHT);
    dots.forEach(dot -> plot.dot(dot.point, dot.style, dot.name));

    Markup legend = new Markup();
    styles.entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .forEach(entry -> legend.add("<li><i class='%s'></i>%s", entry.getValue(), entry.getKey()));
    if (moreClasses) {
      legend.add("<li><i class='other'></i>other classes");
    }
    String share =
        seen == dots.size() ? "" : ", a random " + MAX_DOTS + " of " + Words.count(seen, "sample");
    return new Markup()
        .add(
            "<section><h2>%s</h2>%s<ul class='legend'>%s</ul></section>\n",
            heading + share, plot.draw(), legend);
  }
}
