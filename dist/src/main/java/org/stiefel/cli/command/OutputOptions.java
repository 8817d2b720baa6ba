package org.stiefel.cli.command;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
}
