package org.stiefel.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a test's main method in a JVM of its own, for settings that are fixed at the start. */
final class ChildJvm {
  private ChildJvm() {}

  /** Asserts that the class succeeds under these options, and returns all that it printed. */
  static String run(Class<?> main, String options, Path folder) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(options.split(" ")));
    command.add(main.getName());
    Path log = folder.resolve("log");
    Process child =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(child.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      child.destroyForcibly();
    }
    String printed = Files.readString(log);
    assertThat(child.exitValue()).as(printed).isZero();
    return printed;
  }
}
