package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs a copy of the image as a user would: through a link, in the C locale, without Java. */
class ImageIT extends CommandFixture {
  @TempDir static Path installation;

  @BeforeAll
  static void install() throws Exception {
    Path copy = installation.resolve("with spaces");
    assertThat(new ProcessBuilder("cp", "-R", "target/image", copy.toString()).start().waitFor())
        .isZero();
    Path bin = Files.createDirectory(installation.resolve("bin"));
    Files.createSymbolicLink(bin.resolve("stiefel"), Path.of("../with spaces/bin/stiefel"));
  }

  private Process start(String script, Map<String, String> variables) throws IOException {
    ProcessBuilder shell = new ProcessBuilder("/bin/sh", write("script", script).toString());
    shell.environment().clear();
    shell.environment().putAll(Map.of("PATH", installation + "/bin", "LANG", "C"));
    shell.environment().putAll(variables);
    return shell
        .directory(folder.toFile())
        .redirectOutput(folder.resolve("out").toFile())
        .redirectError(folder.resolve("err").toFile())
        .start();
  }

  private Run finish(Process process) throws Exception {
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Run(
        process.exitValue(),
        Files.readString(folder.resolve("out")),
        Files.readString(folder.resolve("err")));
  }

  private Run shell(String script) throws Exception {
    return finish(start(script, Map.of()));
  }

  @Test
  void runsSilentlyFromItsArchiveWithTheVectorModule() throws Exception {
    Run run =
        shell(
            "STIEFEL_OPTS='-Xshare:on -Xlog:class+load:file=classes'"
                + " stiefel fit olda wine.csv --label cultivar -k 2");
    assertThat(run.succeeded().out()).contains("converged", "ω");
    assertThat(folder.resolve("classes"))
        .content()
        .containsPattern("FitCommand\\$\\$Lambda\\S* source: shared objects file")
        .contains("TextSummary source: shared objects file")
        .contains("jdk.incubator.vector.DoubleVector");
  }

  @Test
  void opensFilesWithAnyName() throws Exception {
    Run run = shell("/bin/cp A.csv 'Größe 1.csv' && stiefel solve sep 'A=Größe 1.csv' -k 2 --json");
    assertThat(run.succeeded().number("objective")).isCloseTo(8, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"STIEFEL_OPTS", "JAVA_OPTS", "JAVA_TOOL_OPTIONS"})
  void refusesWhatTheUsersHeapCannotHold(String variable) throws Exception {
    write("S.mtx", "%%MatrixMarket matrix coordinate real general\n500000 500000 1\n1 1 1\n");
    String command = "stiefel solve sep A=S.mtx -k 100 -o P.npy";
    finish(start(command, Map.of(variable, "-Xmx64m -XX:+UseG1GC"))).refused("64 MB", "-Xmx");
    assertThat(folder.resolve("P.npy")).doesNotExist();
  }

  @Test
  void loadsAModuleFromItsOwnFolderButNothingFromTheWorkingDirectory() throws Exception {
    Path installed = installation.resolve("with spaces/plugins/demo.jar");
    PluginJars.plain(folder.resolve("plugins/demo.jar"), PluginJars.ONE_OF_EACH);
    Files.copy(folder.resolve("plugins/demo.jar"), folder.resolve("demo.jar"));
    String solve = "stiefel solve 'triple(energy(X))' X=A.csv -k 1 --json";
    shell(solve).refused("triple");
    assertThat(shell(solve + " --plugins plugins").succeeded().number("objective"))
        .isCloseTo(75, within(1e-8));
    try {
      PluginJars.modular(installed, PluginJars.ONE_OF_EACH);
      assertThat(shell(solve).succeeded().number("objective")).isCloseTo(75, within(1e-8));
      shell(solve + " --plugins .").refused("with spaces/plugins/demo.jar", "remove one");
    } finally {
      Files.deleteIfExists(installed);
    }
  }

  @Test
  void aSignalWritesTheBestPoint() throws Exception {
    Process process =
        start(
            "exec stiefel solve sep A=A.csv -k 2 --restarts 2000000000 -o P.csv --json --verbose",
            Map.of());
    while (process.isAlive() && !Files.readString(folder.resolve("err")).contains("Signals")) {
      Thread.sleep(20);
    }
    process.destroy();
    Run run = finish(process);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json()).containsEntry("/status", "cancelled");
    assertThat(read("P.csv").columns()).isEqualTo(2);
  }
}
