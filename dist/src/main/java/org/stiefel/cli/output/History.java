package org.stiefel.cli.output;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.stiefel.Iteration;
import org.stiefel.formats.io.AtomicFile;

/** The steps of a run as CSV. */
public final class History {
  private History() {}

  /** Writes the file whole or not at all. */
  public static void write(List<Iteration> steps, Path file) {
    AtomicFile.write(
        file,
        draft -> {
          try (Writer out = Files.newBufferedWriter(draft)) {
            out.write("iteration,objective,residual,solver\n");
            for (Iteration step : steps) {
              out.write(step.index() + "," + step.objective() + "," + step.residual() + ",");
              // A plugin may call itself anything, and a comma or a quote would break the row.
              out.write(step.solver().replaceAll("[,\"\\s]", "_") + "\n");
            }
          }
        });
  }
}
