package org.stiefel.engine.registry;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.InvalidModuleDescriptorException;
import java.lang.module.ModuleDescriptor;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.ZipFile;
import org.stiefel.PluginException;
import org.stiefel.spi.Service;

/**
 * What a jar declares, read without loading any of its classes.
 *
 * @param modular whether its module descriptor provides one of our services
 * @param providers from that descriptor and from META-INF/services
 */
record PluginJar(Path file, boolean modular, Set<Declared> providers) {
  private static final String SERVICES = "META-INF/services/";
  private static final String OURS = Service.class.getPackageName() + ".";

  /** The names of a service interface and of a class that is said to implement it. */
  record Declared(String service, String implementation) {}

  static PluginJar read(Path file) {
    try (JarFile jar = new JarFile(file.toFile(), true, ZipFile.OPEN_READ, Runtime.version())) {
      Set<Declared> providers = new LinkedHashSet<>(inDescriptor(jar));
      boolean modular = !providers.isEmpty();
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().startsWith(SERVICES + OURS)) {
          providers.addAll(inServiceFile(jar, entry));
        }
      }
      return new PluginJar(file, modular, providers);
    } catch (InvalidModuleDescriptorException e) {
      throw new PluginException(
          "%s has a module descriptor that Java %d cannot read (%s); compile it with --release 17"
              .formatted(file, Runtime.version().feature(), e.getMessage()),
          e);
    } catch (IOException | SecurityException e) {
      throw new PluginException(
          file + " is not a readable jar (" + e.getMessage() + "); copy it again, or remove it", e);
    }
  }

  /** Otherwise it is a library that a plugin may need. */
  boolean isPlugin() {
    return !providers.isEmpty();
  }

  private static List<Declared> inDescriptor(JarFile jar) throws IOException {
    JarEntry entry = jar.getJarEntry("module-info.class");
    if (entry == null) {
      return List.of();
    }
    try (InputStream in = jar.getInputStream(entry)) {
      return ModuleDescriptor.read(in).provides().stream()
          .filter(clause -> clause.service().startsWith(OURS))
          .flatMap(
              clause -> clause.providers().stream().map(p -> new Declared(clause.service(), p)))
          .toList();
    }
  }

  private static List<Declared> inServiceFile(JarFile jar, JarEntry entry) throws IOException {
    String service = entry.getName().substring(SERVICES.length());
    try (InputStream in = jar.getInputStream(entry)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .map(line -> line.replaceFirst("#.*", "").strip())
          .filter(name -> !name.isEmpty())
          .map(name -> new Declared(service, name))
          .toList();
    }
  }
}
