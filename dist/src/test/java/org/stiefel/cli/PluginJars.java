package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.inject.Inject;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.ojalgo.structure.Access2D;
import org.stiefel.kernel.Dense;
import org.stiefel.spi.Service;

/** Builds plugin jars from src/test/resources/plugin, as a plugin's author would. */
final class PluginJars {
  /** A sound provider in {@code demo.Demo} for each service interface. */
  static final Map<String, String> ONE_OF_EACH =
      Map.of(
          "AtomicFunction", "Energy",
          "Composer", "Triple",
          "SolverStrategy", "Steepest",
          "Application", "Lowest",
          "FileFormat", "Diagonal");

  private static final String SOURCE = "src/test/resources/plugin/demo/Demo.java";
  private static final String API =
      String.join(
          File.pathSeparator,
          location(Service.class),
          location(Inject.class),
          location(Dense.class),
          location(Access2D.class),
          location(Nullable.class));

  private PluginJars() {}

  /** A jar that names these providers in META-INF/services. */
  static void plain(Path jar, Map<String, String> providers) throws IOException {
    Path classes = workFolder(jar);
    tool("javac", "--release", "17", "-cp", API, "-d", classes.toString(), SOURCE);
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    for (Map.Entry<String, String> provider : providers.entrySet()) {
      Files.writeString(
          services.resolve("org.stiefel.spi." + provider.getKey()),
          "# a comment\ndemo.Demo$" + provider.getValue() + "\n");
    }
    pack(classes, jar);
  }

  /** A jar that names these providers only in its module descriptor. */
  static void modular(Path jar, Map<String, String> providers) throws IOException {
    Path classes = workFolder(jar);
    StringBuilder descriptor =
        new StringBuilder("module demo { requires org.stiefel.api; requires jakarta.inject;");
    providers.forEach(
        (service, provider) ->
            descriptor.append(
                "provides org.stiefel.spi.%s with demo.Demo.%s;".formatted(service, provider)));
    Path source = Files.writeString(classes.resolve("module-info.java"), descriptor + "}");
    tool(
        "javac", "--release", "17", "-p", API, "-d", classes.toString(), source.toString(), SOURCE);
    pack(classes, jar);
  }

  private static Path workFolder(Path jar) throws IOException {
    return Files.createTempDirectory(Files.createDirectories(jar.getParent()), "classes");
  }

  private static void pack(Path classes, Path jar) {
    tool("jar", "--create", "--file", jar.toString(), "-C", classes.toString(), ".");
  }

  private static void tool(String name, String... arguments) {
    ToolProvider tool = ToolProvider.findFirst(name).orElseThrow();
    assertThat(tool.run(System.out, System.err, arguments)).as(name).isZero();
  }

  private static String location(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
