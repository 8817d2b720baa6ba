package org.stiefel.cli.process;

import java.io.File;
import java.util.List;
import java.util.Locale;
import org.stiefel.kernel.Kernels;

/** Sets the JIT to work on the kernels while the arguments are parsed and the files are read. */
public final class WarmUp {
  /** Smaller inputs are solved before the vector loops could be compiled. */
  private static final long LARGE_BYTES = 200_000;

  private static final List<String> MAY_BE_SPARSE = List.of(".mtx", ".mtx.gz", ".npz", ".mat");

  private static volatile boolean solving;

  private WarmUp() {}

  /** Ends the rehearsal: the real work now trains the JIT, and needs the cores. */
  public static void end() {
    solving = true;
  }

  /** Begins if one of these command-line arguments names a large file. */
  public static void begin(List<String> arguments) {
    List<File> large = largeFiles(arguments);
    if (!large.isEmpty()) {
      Thread thread = new Thread(() -> warmUpFor(large), "stiefel-kernels");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** The large files that these arguments name as FILE, NAME=FILE or NAME=FILE:ARRAY. */
  public static List<File> largeFiles(List<String> arguments) {
    return arguments.stream().map(WarmUp::file).filter(f -> f.length() > LARGE_BYTES).toList();
  }

  private static File file(String argument) {
    String value = argument.substring(argument.indexOf('=') + 1);
    File whole = new File(value);
    int colon = value.lastIndexOf(':');
    return colon < 0 || whole.exists() ? whole : new File(value.substring(0, colon));
  }

  private static void warmUpFor(List<File> files) {

    for (File file : files) {
      if (MAY_BE_SPARSE.stream().anyMatch(file.getName().toLowerCase(Locale.ROOT)::endsWith)) {
        Kernels.warmUpSparse();
      }
    }
    Kernels.rehearse(() -> solving);
  }
}
