package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PluginsTest extends CommandFixture {
  private static final String WITH = " --plugins ~/plugins";

  private Path jar;

  @BeforeEach
  void nameTheJar() throws IOException {
    jar = Files.createDirectory(folder.resolve("plugins")).resolve("demo.jar");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyKindOfServicePlugsIn(boolean modular) throws IOException {
    if (modular) {
      PluginJars.modular(jar, PluginJars.ONE_OF_EACH);
    } else {
      PluginJars.plain(jar, PluginJars.ONE_OF_EACH);
    }
    write("d.diag", "2\n7\n3\n");

    assertThat(objective("energy(X) X=~/A.csv -k 1")).isCloseTo(25, within(1e-8));
    assertThat(objective("triple(quad(A)) A=~/A.csv -k 1")).isCloseTo(15, within(1e-8));
    assertThat(objective("sep A=~/A.csv -k 2 --solver steepest --tol 1e-6"))
        .isCloseTo(8, within(1e-8));
    assertThat(objective("lowest A=~/A.csv -k 1")).isCloseTo(-1, within(1e-8));
    assertThat(objective("sep A=~/d.diag -k 2")).isCloseTo(10, within(1e-8));
    assertThat(run("check energy" + WITH).succeeded().out()).contains("energy: passed");
    assertThat(run("list" + WITH + WITH).succeeded().out().lines())
        .filteredOn(line -> line.endsWith(jar.getFileName().toString()))
        .hasSize(5);
    assertThat(run("list").out()).doesNotContain("energy");
  }

  private double objective(String problem) {
    return run("solve " + problem + " --json" + WITH).succeeded().number("objective");
  }

  @ParameterizedTest
  @CsvSource({
    "AtomicFunction, Quad, two atoms are named 'quad'",
    "AtomicFunction, Unborn, no licence file",
    "AtomicFunction, Needy, No implementation for java.lang.Runnable",
    "AtomicFunction, Absent, demo.Demo$Absent is missing",
    "AtomicFunction, Triple, is no org.stiefel.spi.AtomicFunction",
    "Oracle, Energy, this release has no service org.stiefel.spi.Oracle",
    "FileFormat, Greedy, two formats claim the extension 'csv'"
  })
  void aFaultyPluginIsNamed(String service, String provider, String cause) throws IOException {
    PluginJars.plain(jar, Map.of(service, provider));
    run("list" + WITH).refused("demo.jar", cause);
  }

  @Test
  void twoCopiesAreBothNamed() throws IOException {
    PluginJars.plain(jar, PluginJars.ONE_OF_EACH);
    Files.copy(jar, jar.resolveSibling("demo-old.jar"));
    run("list" + WITH).refused("demo.jar", "demo-old.jar", "remove one");
  }

  @Test
  void aDamagedJarIsNamed() throws IOException {
    Files.writeString(jar, "half a download");
    run("list" + WITH).refused("demo.jar", "not a readable jar");
  }

  @Test
  void aJarForANewerJavaIsNamed() throws IOException {
    PluginJars.plain(jar, Map.of("Composer", "Triple"));
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      Path file = zip.getPath("demo/Demo$Triple.class");
      byte[] bytes = Files.readAllBytes(file);
      bytes[7] = 120; // the major version
      Files.write(file, bytes);
    }
    run("list" + WITH).refused("demo.jar", "--release 17");
  }

  @Test
  void aJarThatProvidesNothingIsOnlyALibrary() throws IOException {
    PluginJars.plain(jar.resolveSibling("library.jar"), Map.of());
    run("list" + WITH).refused("library.jar", "META-INF/services");

    try (FileSystem zip = FileSystems.newFileSystem(jar, Map.of("create", "true"))) {
      Path services = Files.createDirectories(zip.getPath("META-INF/services"));
      Files.writeString(services.resolve("org.stiefel.spi.Composer"), "demo.Demo$Triple");
    }
    assertThat(run("list" + WITH).succeeded().out()).contains("triple(x)");
  }

  @Test
  void aPluginThatThrowsIsNotOurBug() throws IOException {
    PluginJars.plain(jar, PluginJars.ONE_OF_EACH);
    write("d.diag", "two\n");
    run("solve sep A=~/d.diag -k 1" + WITH).refused("'diagonal'", "demo.jar", "\"two\"");
  }

  @Test
  void aWrongAtomFailsItsCheck() throws IOException {
    PluginJars.plain(jar, Map.of("AtomicFunction", "Halved"));
    Run run = run("check halved" + WITH);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("FAILED gradient");
  }
}
