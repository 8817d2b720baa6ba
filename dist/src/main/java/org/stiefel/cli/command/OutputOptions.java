package org.stiefel.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stiefel.Status;
import org.stiefel.cli.output.History;
import org.stiefel.cli.output.JsonSummary;
import org.stiefel.cli.output.Outcome;
import org.stiefel.cli.output.TextSummary;
import org.stiefel.cli.report.Report;
import picocli.CommandLine.Option;

/** The ways to present an outcome, for {@code solve} and {@code fit}. */
final class OutputOptions {
  @Option(names = "--json", description = "Print one JSON object and nothing else.")
  boolean json;

  @Option(
      names = "--history",
      paramLabel = "FILE.csv",
      description = "Write the objective and the residual of each step.")
  @Nullable Path history;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write one self-contained page with the verdict and plots.")
  @Nullable Path report;

  void claim(Destinations destinations) {
    if (report != null) {
      destinations.claim("--report", report, List.of(".html", ".htm"));
    }
    if (history != null) {
      destinations.claim("--history", history, List.of(".csv", ".txt"));
    }
  }

  /** Writes the files that were asked for. */
  void write(Outcome outcome) {
    if (history != null) {
      History.write(outcome.result().history(), history);
    }
    if (report != null) {
      Report.write(outcome, report);
    }
  }

  /** Prints the summary, and returns the status that goes with it. */
  ExitStatus print(Outcome outcome, PrintWriter out) {
    out.print(json ? JsonSummary.of(outcome) : TextSummary.of(outcome));
    return outcome.result().status() == Status.CONVERGED
        ? ExitStatus.SUCCESS
        : ExitStatus.FELL_SHORT;
  }
}
