package org.stiefel.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.stiefel.cli.command.Cli;
import org.stiefel.cli.process.Host;
import org.stiefel.cli.process.Interrupts;
import org.stiefel.formats.Formats;
import org.stiefel.matrix.Matrix;

/** Runs commands in this process, on files in a temporary folder. */
abstract class CommandFixture {
  static final Path WINE = Path.of("../examples/wine.csv").toAbsolutePath().normalize();

  @TempDir Path folder;
  Interrupts interrupts = action -> {};

  /** The eigenvalues of A are 5, 3, 1 and −1. */
  @BeforeEach
  void writeInputs() throws IOException {
    write("A.csv", "4,1,0,0\n1,4,0,0\n0,0,0,1\n0,0,1,0\n");
    Files.copy(WINE, folder.resolve("wine.csv"));
  }

  Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  Matrix read(String name) {
    return Formats.load().read(folder.resolve(name)).toDense();
  }

  /** Splits a command at its spaces; "~" stands for the folder. */
  String[] arguments(String command) {
    return Arrays.stream(command.split(" ", -1))
        .filter(word -> !word.isEmpty())
        .map(word -> word.replace("~", folder.toString()))
        .toArray(String[]::new);
  }

  Run run(String command) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Host host = new Host(new PrintWriter(out), new PrintWriter(err), false, List.of(), interrupts);
    int status = Cli.run(host, arguments(command));
    return new Run(status, out.toString(), err.toString());
  }
}
