package org.stiefel.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.data.TableOptions;

/** The entry point for Jazzer: any bytes are either read or refused, and nothing else happens. */
public final class FuzzTarget {
  private static final Formats FORMATS = Formats.load();

  private static Path input;

  private FuzzTarget() {}

  /** Takes the file to which inputs are written; its extension picks the parser. */
  public static void fuzzerInitialize(String[] arguments) {
    input = Path.of(arguments[0]);
  }

  /** Tries one input. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    attempts(Files.write(input, bytes)).forEach(FuzzTarget::isRead);
  }

  /** The ways in which the product reads such a file. */
  static List<Runnable> attempts(Path file) {
    String name = file.toString();
    if (name.endsWith(".json")) {
      return List.of(() -> ModelFile.read(file));
    }
    if (name.endsWith(".mat")) {
      return List.of(
          () -> FORMATS.read(name + ":dense"),
          () -> FORMATS.read(name + ":sparse"),
          () -> FORMATS.readArray(name + ":images"),
          () -> FORMATS.read(name + ":Problem.A"),
          () -> FORMATS.readTable(name + ":runs(2).X", name + ":names", TableOptions.defaults()));
    }
    if (name.endsWith(".mtx")) {
      return List.of(() -> FORMATS.read(file));
    }
    TableOptions lenient = TableOptions.defaults().withLabel("1").withDropMissing(true);
    return List.of(
        () -> FORMATS.read(file),
        () -> FORMATS.readArray(name),
        () -> FORMATS.readTable(file, lenient).forEach(batch -> {}),
        () -> FORMATS.readTable(name, name, TableOptions.defaults()).forEach(batch -> {}));
  }

  /** Whether the attempt succeeds; a refusal is the only failure allowed. */
  static boolean isRead(Runnable attempt) {
    try {
      attempt.run();
      return true;
    } catch (InvalidInputException refused) {
      return false;
    }
  }
}
