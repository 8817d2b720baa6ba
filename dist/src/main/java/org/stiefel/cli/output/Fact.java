package org.stiefel.cli.output;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.stiefel.Guarantee;
import org.stiefel.Result;
import org.stiefel.data.Model;
import org.stiefel.matrix.ComplexMatrix;

/** One line of the verdict that a person reads, on the terminal or in a report. */
public record Fact(String label, String text) {
  private static final int MOST_NAMES = 200;

  /** The verdict on an outcome, with the most important first. */
  public static List<Fact> about(Outcome outcome) {
    Result result = outcome.result();
    Guarantee guarantee = result.guarantee();
    List<Fact> facts = new ArrayList<>();
    facts.add(new Fact("status", status(result)));
    facts.add(new Fact("objective", Words.digits(result.objective(), 12)));
    result.bound().ifPresent(bound -> facts.add(new Fact("bound", Words.digits(bound, 12))));
    facts.add(new Fact("residual", String.format(Locale.ROOT, "%.1e", result.residual())));
    facts.add(new Fact("optimality", result.optimality() + ": " + result.optimalityReason()));
    facts.add(
        new Fact("guarantee", (guarantee.holds() ? "holds: " : "none: ") + guarantee.reason()));
    if (!result.eigenvalues().isEmpty()) {
      facts.add(
          new Fact(
              "eigenvalues",
              result.eigenvalues().stream().map(e -> Words.digits(e, 10)).collect(joining(", "))));
    }
    if (outcome instanceof Outcome.Solved && result.zeroEntries() > 0) {
      facts.add(new Fact("zeros", zeros(result)));
    }
    if (result.runs() > 1) {
      facts.add(
          new Fact("runs", result.runsAtBest() + " of " + result.runs() + " reached this value"));
    }
    if (outcome instanceof Outcome.Fitted fitted) {
      facts.add(new Fact("data", data(fitted)));
      fitted.fit().keptColumns().ifPresent(kept -> facts.add(new Fact("kept", kept(kept, fitted))));
      fitted
          .fit()
          .validation()
          .ifPresent(score -> facts.add(new Fact("validation", ScoreSummary.line(score))));
    }
    facts.add(new Fact("work", work(outcome)));
    result.notices().forEach(notice -> facts.add(new Fact("notice", notice)));
    return facts;
  }

  private static String zeros(Result result) {
    long entries = 0;
    long rows = 0;
    for (ComplexMatrix unknown : result.complexUnknowns().values()) {
      entries += (long) unknown.rows() * unknown.columns();
      rows += unknown.rows();
    }
    return String.format(
        Locale.ROOT,
        "%d of %d entries, %d of %d rows",
        result.zeroEntries(),
        entries,
        result.zeroRows(),
        rows);
  }

  private static String kept(List<String> names, Outcome.Fitted outcome) {
    int all = outcome.model().views().get(0).columns().size();
    return names.size()
        + " of "
        + Words.count(all, "column")
        + names.stream()
            .limit(MOST_NAMES)
            .collect(joining(", ", ": ", names.size() > MOST_NAMES ? ", …; --json lists all" : ""));
  }

  private static String status(Result result) {
    String remedy =
        switch (result.status()) {
          case CONVERGED -> "";
          case MAX_ITERATIONS -> ": this is the best point so far; raise --max-iter to go on";
          case MAX_TIME -> ": this is the best point so far; raise --max-time to go on";
          case STALLED -> ": the solver found no better point; see optimality";
          case CANCELLED -> ": this is the best point so far";
        };
    return result.status() + remedy;
  }

  private static String data(Outcome.Fitted outcome) {
    Model model = outcome.model();
    StringJoiner data = new StringJoiner(", ").add(Words.count(outcome.fit().samples(), "sample"));
    if (!outcome.isEmbedding()) {
      data.add(
          model.views().stream()
              .map(view -> Words.count(view.columns().size(), "column"))
              .collect(joining(" and ")));
    }
    if (!model.classes().isEmpty()) {
      data.add(model.classes().size() + " classes");
    }
    if (model.ridge() > 0) {
      data.add("ridge " + Words.digits(model.ridge(), 3));
    }
    return data.toString();
  }

  private static String work(Outcome outcome) {
    Result result = outcome.result();
    return String.format(
        Locale.ROOT,
        "%s of %s, %s, %.3f s",
        Words.count(result.iterations(), "step"),
        result.solver(),
        Words.count(result.blockProducts(), "block product"),
        outcome.elapsed().toNanos() / 1e9);
  }
}
