package org.stiefel.cli.command;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.slf4j.LoggerFactory;
import org.stiefel.InvalidInputException;
import org.stiefel.PluginException;
import org.stiefel.cli.output.Words;
import org.stiefel.engine.Stiefel;
import org.stiefel.internal.Text;
import org.stiefel.spi.Service;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever ended a command into one message and an exit status. */
final class Failures {
  private Failures() {}

  static ExitStatus misuse(ParameterException misuse, PrintWriter err) {
    CommandSpec command = misuse.getCommandLine().getCommandSpec();
    String cause =
        misuse instanceof UnmatchedArgumentException unmatched
            ? unknown(unmatched.getUnmatched().get(0), command)
            : String.valueOf(misuse.getMessage());
    return refuse(cause + "\nSee '" + command.qualifiedName() + " --help'.", err);
  }

  private static String unknown(String argument, CommandSpec command) {
    if (argument.startsWith("-")) {
      List<String> options = command.options().stream().map(OptionSpec::longestName).toList();
      return Text.unknown("option", argument.split("=", 2)[0], options);
    }
    return command.subcommands().isEmpty()
        ? "'" + argument + "' is one argument too many"
        : Text.unknown("command", argument, command.subcommands().keySet());
  }

  static ExitStatus lostOutput(PrintWriter err) {
    return refuse("standard output cannot be written: its pipe is closed or its disk is full", err);
  }

  static ExitStatus report(Throwable failure, Context context) {
    PrintWriter err = context.host().err();
    if (failure instanceof CancellationException) {
      err.println("stiefel: " + failure.getMessage() + "; nothing was written");
      return ExitStatus.INTERRUPTED;
    }
    Optional<String> refusal = refusal(failure, context.unguardedPlugins());
    if (refusal.isPresent()) {
      LoggerFactory.getLogger(Failures.class).debug("refused", failure);
      return refuse(refusal.get(), err);
    }
    err.println("stiefel: this is a bug; please report it with the command and the lines below");
    failure.printStackTrace(err);
    return ExitStatus.BUG;
  }

  private static Optional<String> refusal(Throwable failure, List<Service> plugins) {
    if (failure instanceof InvalidInputException || failure instanceof PluginException) {
      String message = String.valueOf(failure.getMessage());
      return Optional.of(message.contains("-Xmx") ? message + "\n" + heapExample() : message);
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        return Optional.of(
            "the problem does not fit in the "
                + (Runtime.getRuntime().maxMemory() >> 20)
                + " MB of memory that Java may use; make it smaller, or allow more with -Xmx\n"
                + heapExample());
      }
    }
    return culprit(failure, plugins)
        .map(
            plugin ->
                "the plugin '%s' in %s threw %s; update or remove it"
                    .formatted(plugin.name(), Stiefel.origin(plugin), failure));
  }

  private static String heapExample() {
    long gigabytes = Math.max(4, Runtime.getRuntime().maxMemory() >> 29);
    return "For example: STIEFEL_OPTS=-Xmx" + gigabytes + "g stiefel ...";
  }

  /** The plugin nearest to the throw, unless the engine, which it may have called, is nearer. */
  private static Optional<Service> culprit(Throwable failure, List<Service> plugins) {
    for (StackTraceElement frame : failure.getStackTrace()) {
      if (frame.getClassName().startsWith(Stiefel.class.getPackageName())) {
        break;
      }
      for (Service plugin : plugins) {
        if (frame.getClassName().startsWith(plugin.getClass().getName())) {
          return Optional.of(plugin);
        }
      }
    }
    return Optional.empty();
  }

  private static ExitStatus refuse(String message, PrintWriter err) {
    err.println("stiefel: " + Words.printable(message));
    return ExitStatus.REFUSED;
  }
}
