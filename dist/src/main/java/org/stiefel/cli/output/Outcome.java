package org.stiefel.cli.output;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.Result;
import org.stiefel.applications.Fit;
import org.stiefel.data.Model;
import org.stiefel.data.Table;

/** What a command that solves has to present. */
public sealed interface Outcome {
  /** What was asked for, in a few words. */
  String title();

  Result result();

  /** The time from having read the input, or opened the tables, to writing the output. */
  Duration elapsed();

  /** Where the point or the model is to be written, if anywhere. */
  @Nullable Path file();

  /** The outcome of {@code solve}. */
  record Solved(String title, Result result, Duration elapsed, @Nullable Path file)
      implements Outcome {}

  /** The outcome of {@code fit}; view i of the model belongs to table i. */
  record Fitted(Fit fit, List<Table> tables, Duration elapsed, @Nullable Path file)
      implements Outcome {
    @Override
    public String title() {
      return tables.stream().map(Table::name).collect(joining(", ", model().method() + " of ", ""));
    }

    @Override
    public Result result() {
      return fit.result();
    }

    public Model model() {
      return fit.model();
    }

    /** Whether the rows of the loadings are the samples, as in umds, and not the columns. */
    public boolean isEmbedding() {
      return model().method() == Model.Method.UMDS;
    }

    /** Tells the views apart, if there are several: " of x.csv". */
    public String ofView(int view) {
      return model().views().size() == 1 ? "" : " of " + tables.get(view).name();
    }
  }
}
