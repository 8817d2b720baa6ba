package org.stiefel.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.stiefel.cli.process.Logging;
import org.stiefel.engine.Stiefel;
import picocli.CommandLine.Option;

/** The options that every command has. */
final class EngineOptions {
  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description = "Also load the plugin jars in this folder. May be repeated.")
  List<Path> plugins = new ArrayList<>();

  @Option(names = "--verbose", description = "Log to standard error.")
  boolean verbose;

  /** Whether this argument may change how the engine is loaded. */
  static boolean isOneOfThem(String argument) {
    return argument.startsWith("--plugins") || argument.startsWith("--verbose");
  }

  Stiefel load(Context context) {
    if (verbose) {
      Logging.enable();
    }
    return context.load(plugins);
  }
}
