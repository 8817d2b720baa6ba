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
import org.junit.jupiter.params.provider.CsvSource;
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

  /** Solves with these variables set, and returns standard error with the JVM's final flags. */
  private String flagsUnder(String variables) throws Exception {
    write("g1 options", "# not -XX:+UseZGC\r\n-Xss2m \"-XX:+UseG1GC\" # nor -XX:+UseZGC\r\n");
    write("hash", "-Dx=\"a #b\" -XX:+UseG1GC # it's not -XX:+UseZGC\n");
    write("vm", "-Xmx24m\n-Xlog:gc");
    write("flags", "+UseParallelGC\n");
    String solve = " stiefel solve sep A=A.csv -k 2 --json";
    Run run = finish(start(variables + solve, Map.of("JAVA_OPTS", "-XX:+PrintFlagsFinal")));
    assertThat(run.status()).as("%s", run).isZero();
    assertThat(run.number("objective")).isCloseTo(8, within(1e-8));
    assertThat(run.err()).doesNotContain("Picked up");
    return run.err().replaceAll(" += ", "=");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          STIEFEL_OPTS= | UseSerialGC=true MaxNewSize=33554432
          JDK_JAVA_OPTIONS=-XX:+UseG1GC | UseG1GC=true
          _JAVA_OPTIONS=-XX:+UseParallelGC | UseParallelGC=true
          JAVA_TOOL_OPTIONS=-XX:+UseG1GC STIEFEL_OPTS=-XX:+UseSerialGC | UseSerialGC=true
          STIEFEL_OPTS='-XX:+UseContainerSupport -XX:+DisableExplicitGC' | UseSerialGC=true
          STIEFEL_OPTS=-XX:+UseGCOverheadLimit | UseSerialGC=true
          STIEFEL_OPTS=-XX:-UseG1GC | UseSerialGC=true
          STIEFEL_OPTS='-XX:+UseG1GC -XX:-UseG1GC' | UseSerialGC=true
          STIEFEL_OPTS='-XX:-UseSerialGC -XX:ActiveProcessorCount=1' | UseG1GC=true
          JAVA_TOOL_OPTIONS='-Da="b -XX:+UseG1GC $(c)" -Xmx200m' | UseSerialGC=true MaxHeapSize=209715200
          STIEFEL_OPTS="-Dname=O'Brien -XX:+UseG1GC" | UseG1GC=true
          JDK_JAVA_OPTIONS='"@g1 options"' | UseG1GC=true ThreadStackSize=2048
          STIEFEL_OPTS="-Da=O'Brien -XX:+UseG1GC -Db=O'Hara" | UseG1GC=true
          JDK_JAVA_OPTIONS=@hash | UseG1GC=true
          STIEFEL_OPTS=-XX:Flags=flags | UseParallelGC=true
          _JAVA_OPTIONS=-XX:VMOptionsFile=vm | MaxHeapSize=25165824 MaxNewSize=8388608
          JDK_JAVA_OPTIONS=-XX:MaxRAMPercentage=1 | MaxRAMPercentage=1.000000
          JDK_JAVA_OPTIONS='-Xms4m -Xmx24m' | MaxHeapSize=25165824 MaxNewSize=8388608
          STIEFEL_OPTS='-Xmx128m -XX:NewRatio=1' | MaxNewSize=67108864
          """)
  void theUsersOptionsWin(String variables, String flags) throws Exception {
    assertThat(flagsUnder(variables).split("\\s+")).contains(flags.split(" "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-verbose:gc",
        "-XX:+PrintGCDetails",
        "-Xlog:gc*",
        "-Xlog:gc:stdout:uptime",
        "-Xlog:gc::time"
      })
  void theJvmsLogGoesToStandardError(String option) throws Exception {
    assertThat(flagsUnder("JAVA_TOOL_OPTIONS='" + option + "'")).contains("Using Serial");
  }

  @Test
  void anOutputMayNotReplaceTheSummary() throws Exception {
    shell("stiefel solve sep A=A.csv -k 2 -o P.csv >P.csv").refused("P.csv", "summary");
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
  void injectsPluginsThatOpenNothing() throws Exception {
    PluginJars.plain(folder.resolve("plain/demo.jar"), Map.of("AtomicFunction", "Wired"));
    PluginJars.modular(folder.resolve("modular/demo.jar"), Map.of("AtomicFunction", "Wired"));
    for (String kind : new String[] {"plain", "modular"}) {
      Run run = shell("stiefel list --plugins " + kind).succeeded();
      assertThat(run.out()).contains("has auto and newton");
      assertThat(run.err()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Wired", "Called"})
  void aPluginOnTheModulePathIsToldWhatToOpen(String provider) throws Exception {
    PluginJars.modular(folder.resolve("demo.jar"), Map.of("AtomicFunction", provider));
    String list = " --module-path=demo.jar --add-modules=demo' stiefel list";
    shell("STIEFEL_OPTS='" + list)
        .refused("demo.Demo$" + provider, "add 'opens demo to com.google.guice;'");
    shell("STIEFEL_OPTS='--add-opens=demo/demo=com.google.guice" + list).succeeded();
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
