package org.stiefel.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.stiefel.cli.command.Cli;

/** The build step that writes the archives' shell completion. */
final class Completion {
  private Completion() {}

  /** Writes the script to the file that the one argument names. */
  public static void main(String[] arguments) throws IOException {
    Path file = Path.of(arguments[0]).toAbsolutePath();
    Files.createDirectories(file.getParent());
    Files.writeString(file, Cli.completionScript());
  }
}
