package org.stiefel.engine.registry;

import java.net.URL;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import org.stiefel.PluginException;
import org.stiefel.spi.Service;

/** Finds providers of the services. */
public final class Discovery {
  private Discovery() {}

  /** The providers that the library's class loader, or the thread's, can see. */
  public static List<Service> onPaths() {
    Set<ClassLoader> loaders = new LinkedHashSet<>();
    loaders.add(Discovery.class.getClassLoader());
    Optional.ofNullable(Thread.currentThread().getContextClassLoader()).ifPresent(loaders::add);
    Map<String, Service> found = new LinkedHashMap<>();
    for (ClassLoader loader : loaders) {
      for (Kind<?> kind : Kind.ALL) {
        try {
          for (Service service : ServiceLoader.load(kind.type(), loader)) {
            found.putIfAbsent(service.getClass().getName(), service);
          }
        } catch (ServiceConfigurationError | LinkageError e) {
          throw new PluginException(
              "a provider of " + kind.word() + "s cannot be loaded: " + e.getMessage(), e);
        }
      }
    }
    return List.copyOf(found.values());
  }

  /** A service's class and origin, for messages. */
  static String describe(Service service) {
    return service.getClass().getName() + " in " + origin(service.getClass());
  }

  /** The jar or folder that a class came from, or its module in a runtime image. */
  public static String origin(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    URL location = source == null ? null : source.getLocation();
    if (location != null && location.getProtocol().equals("file")) {
      try {
        return Path.of(location.toURI()).toString();
      } catch (java.net.URISyntaxException | IllegalArgumentException e) {
        return location.getPath();
      }
    }
    return type.getModule().isNamed() ? type.getModule().getName() : type.getName();
  }
}
