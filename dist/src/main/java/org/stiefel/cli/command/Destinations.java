package org.stiefel.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.stiefel.InvalidInputException;
import org.stiefel.formats.io.AtomicFile;

/** Checks the output files before the work starts: none may replace an input or another output. */
final class Destinations {
  private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");

  private final Map<Path, String> taken = new HashMap<>();

  /** Protects these inputs, each a FILE or a FILE:ARRAY. */
  Destinations(List<String> sources) {
    for (String source : sources) {
      protect(source);
      if (source.indexOf(':') > 1) {
        protect(source.substring(0, source.lastIndexOf(':')));
      }
    }
  }

  /** Protects the file that standard output goes to, for a command that prints a summary there. */
  Destinations withSummary() {
    if (Files.isRegularFile(STANDARD_OUTPUT)) {
      taken.putIfAbsent(identity(STANDARD_OUTPUT), "the summary on standard output");
    }
    return this;
  }

  private void protect(String file) {
    try {
      if (Files.exists(Path.of(file))) {
        taken.put(identity(Path.of(file)), "the input " + file);
      }
    } catch (InvalidPathException notAFile) {
      // The reader will say so.
    }
  }

  /** Claims a file for the option of this name. */
  void claim(String option, Path file) {
    AtomicFile.check(file);
    String owner = taken.putIfAbsent(identity(file), "the output of " + option);
    if (owner != null) {
      throw new InvalidInputException(
          option + " " + file + " would overwrite " + owner + "; choose another name");
    }
  }

  /** Claims a file that must have one of these extensions, unless it is a pipe or a device. */
  void claim(String option, Path file, List<String> extensions) {
    claim(option, file);
    String name = file.toString().toLowerCase(Locale.ROOT);
    boolean device = Files.exists(file) && !Files.isRegularFile(file);
    if (!device && extensions.stream().noneMatch(name::endsWith)) {
      throw new InvalidInputException(
          "%s %s: the name must end in %s, the format that is written"
              .formatted(option, file, extensions.get(0)));
    }
  }

  /** One name for a file, however it is reached, even if it does not exist yet. */
  private static Path identity(Path file) {
    Path absolute = file.toAbsolutePath();
    try {
      return Files.exists(absolute)
          ? absolute.toRealPath()
          : absolute.resolveSibling(".").toRealPath().resolve(absolute.getFileName());
    } catch (IOException unresolvable) {
      return absolute.normalize();
    }
  }
}
