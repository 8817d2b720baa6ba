package org.stiefel.cli;

import java.util.List;
import org.stiefel.cli.command.Cli;
import org.stiefel.cli.process.Host;
import org.stiefel.cli.process.VectorModule;
import org.stiefel.cli.process.WarmUp;

/** The {@code stiefel} command. */
public final class Main {
  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] arguments) {
    prepare(List.of(arguments));
    System.exit(Cli.run(Host.ofProcess(), arguments));
  }

  /** Gets the kernels ready for a command with these arguments. */
  static void prepare(List<String> arguments) {
    VectorModule.load();
    WarmUp.begin(arguments);
  }
}
