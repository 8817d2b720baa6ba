package org.stiefel.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.Status;
import org.stiefel.cli.output.History;
import org.stiefel.cli.output.JsonSummary;
import org.stiefel.cli.output.Outcome;
import org.stiefel.cli.output.TextSummary;
import org.stiefel.cli.report.Report;

/** Hands an outcome to the user. An output that fails costs neither the others nor the summary. */
final class Delivery {
  private final Outcome outcome;
  private final OutputOptions options;
  private final List<Throwable> failures = new ArrayList<>();
  private boolean saved;

  private Delivery(Outcome outcome, OutputOptions options) {
    this.outcome = outcome;
    this.options = options;
  }

  /** Tries each file that was asked for; {@code save} writes the outcome's own, that of -o. */
  static Delivery writeFiles(Outcome outcome, OutputOptions options, Consumer<Path> save) {
    Delivery delivery = new Delivery(outcome, options);
    delivery.saved = delivery.attempt(outcome.file(), save);
    delivery.attempt(options.history, file -> History.write(outcome.result().history(), file));
    delivery.attempt(options.report, file -> Report.write(outcome, file));
    return delivery;
  }

  private boolean attempt(@Nullable Path file, Consumer<Path> write) {
    if (file == null) {
      return false;
    }
    try {
      write.accept(file);
      return true;
    } catch (OutOfMemoryError e) {
      String remedy = ": cannot be written: there is too little memory; allow more with -Xmx";
      failures.add(new InvalidInputException(file + remedy, e));
    } catch (RuntimeException | Error e) {
      failures.add(e);
    }
    return false;
  }

  /** Prints the summary and then each failure, and returns the gravest status. */
  ExitStatus summarize(Context context) {
    String summary = options.json ? JsonSummary.of(outcome) : TextSummary.of(outcome, saved);
    PrintWriter out = context.out();
    out.print(summary);
    if (out.checkError()) {
      context.host().err().print(summary);
    }
    ExitStatus status =
        outcome.result().status() == Status.CONVERGED ? ExitStatus.SUCCESS : ExitStatus.FELL_SHORT;
    for (Throwable failure : failures) {
      ExitStatus reported = Failures.report(failure, context);
      status = reported.code() > status.code() ? reported : status;
    }
    return status;
  }
}
