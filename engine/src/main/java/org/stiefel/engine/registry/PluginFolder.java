package org.stiefel.engine.registry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.stiefel.InvalidInputException;
import org.stiefel.PluginException;
import org.stiefel.spi.Service;

/** A folder of jars: plugins, and the libraries that they need. */
public final class PluginFolder {
  private PluginFolder() {}

  /** The services in these folders. A folder that is named twice counts once. */
  public static List<Service> load(List<Path> folders) {
    Set<Path> distinct = new LinkedHashSet<>();
    folders.forEach(folder -> distinct.add(realPath(folder)));
    return distinct.stream().flatMap(PluginFolder::services).toList();
  }

  private static Stream<Service> services(Path folder) {
    List<PluginJar> jars = jars(folder);
    if (!jars.isEmpty() && jars.stream().noneMatch(PluginJar::isPlugin)) {
      throw new PluginException(
          jars.get(0).file()
              + " provides no service, nor does any jar beside it; name the provider in"
              + " META-INF/services or with 'provides' in module-info.java");
    }
    return jars.stream()
        .filter(PluginJar::isPlugin)
        .flatMap(plugin -> new PluginLoader(plugin, jars).services().stream());
  }

  private static Path realPath(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new InvalidInputException(
          folder
              + (Files.exists(folder) ? ": this is a file" : ": no such folder")
              + "; name the folder that holds the plugin jars");
    }
    try {
      return folder.toRealPath();
    } catch (IOException e) {
      throw unreadable(folder, e);
    }
  }

  private static List<PluginJar> jars(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(PluginFolder::isJar).sorted().map(PluginJar::read).toList();
    } catch (IOException e) {
      throw unreadable(folder, e);
    }
  }

  /** Hidden files are left alone: macOS puts a "._name.jar" beside each jar that it copies. */
  private static boolean isJar(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.endsWith(".jar") && !name.startsWith(".");
  }

  private static InvalidInputException unreadable(Path folder, IOException cause) {
    return new InvalidInputException(
        folder + ": the plugin folder cannot be read; check its permissions", cause);
  }
}
