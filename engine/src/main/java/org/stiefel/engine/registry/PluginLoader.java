package org.stiefel.engine.registry;

import com.google.inject.Injector;
import java.lang.module.Configuration;
import java.lang.module.FindException;
import java.lang.module.ModuleFinder;
import java.lang.module.ResolutionException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.stiefel.PluginException;
import org.stiefel.engine.registry.PluginJar.Declared;
import org.stiefel.spi.Service;

/**
 * Loads one plugin jar. Each gets a class loader of its own, so that every failure has one jar to
 * blame, and two copies of a plugin clash by name rather than one silently hiding the other.
 */
final class PluginLoader {
  private static final ClassLoader PARENT = Service.class.getClassLoader();

  private final PluginJar plugin;
  private final List<PluginJar> neighbours;

  PluginLoader(PluginJar plugin, List<PluginJar> folder) {
    this.plugin = plugin;
    neighbours = folder.stream().filter(jar -> !jar.equals(plugin)).toList();
  }

  List<Service> services() {
    plugin.providers().forEach(this::kind);
    // On the class path there is no module org.stiefel.api for a modular plugin to require.
    ModuleLayer host = Service.class.getModule().getLayer();
    try {
      List<Service> services = plugin.modular() && host != null ? asModule(host) : asPlainJar();
      services.forEach(this::requireComplete);
      return services;
    } catch (ReflectiveOperationException
        | MalformedURLException
        | ServiceConfigurationError
        | LinkageError
        | FindException
        | ResolutionException
        | LayerInstantiationException e) {
      throw broken(diagnosis(e), e);
    }
  }

  private List<Service> asModule(ModuleLayer host) {
    ModuleFinder own = ModuleFinder.of(plugin.file());
    String name = own.findAll().iterator().next().descriptor().name();
    ModuleFinder libraries =
        ModuleFinder.compose(
            neighbours.stream()
                .filter(jar -> jar.modular() || !jar.isPlugin())
                .map(jar -> ModuleFinder.of(jar.file()))
                .toArray(ModuleFinder[]::new));
    Configuration resolved = host.configuration().resolve(own, libraries, Set.of(name));
    ModuleLayer.Controller controller =
        ModuleLayer.defineModulesWithOneLoader(resolved, List.of(host), PARENT);
    openToGuice(controller);
    ModuleLayer layer = controller.layer();
    Module module = layer.findModule(name).orElseThrow();

    Map<Class<?>, Service> services = new LinkedHashMap<>();
    for (Kind<?> kind : Kind.ALL) {
      ServiceLoader.load(layer, kind.type()).stream()
          .filter(provider -> isOwn(provider.type(), module))
          .map(ServiceLoader.Provider::get)
          .forEach(service -> services.putIfAbsent(service.getClass(), service));
    }
    return List.copyOf(services.values());
  }

  /** The libraries are opened too: they may hold a plugin's superclass, or what it asks for. */
  private static void openToGuice(ModuleLayer.Controller controller) {
    for (Module module : controller.layer().modules()) {
      for (String name : module.getPackages()) {
        controller.addOpens(module, name, Injector.class.getModule());
      }
    }
  }

  /** The type of a static {@code provider()} method may be the interface; no built-in has one. */
  private static boolean isOwn(Class<?> type, Module module) {
    return type.getModule().equals(module) || type.isInterface();
  }

  private List<Service> asPlainJar() throws ReflectiveOperationException, MalformedURLException {
    List<URL> path = new ArrayList<>(List.of(plugin.file().toUri().toURL()));
    for (PluginJar jar : neighbours) {
      path.add(jar.file().toUri().toURL());
    }
    // It stays open for as long as the services that it defines are reachable.
    ClassLoader loader = new URLClassLoader(path.toArray(URL[]::new), PARENT);
    Map<Class<?>, Service> services = new LinkedHashMap<>();
    for (Declared provider : plugin.providers()) {
      Class<?> type = Class.forName(provider.implementation(), true, loader);
      if (!loader.equals(type.getClassLoader())) {
        throw broken(
            type.getName() + " is already in " + Discovery.origin(type) + "; remove the copy",
            null);
      }
      if (!kind(provider).type().isAssignableFrom(type)) {
        throw broken(
            type.getName() + " is no " + provider.service() + "; correct META-INF/services", null);
      }
      if (!services.containsKey(type)) {
        services.put(type, (Service) type.getConstructor().newInstance());
      }
    }
    return List.copyOf(services.values());
  }

  private Kind<?> kind(Declared provider) {
    return Kind.ALL.stream()
        .filter(kind -> kind.type().getName().equals(provider.service()))
        .findAny()
        .orElseThrow(() -> incompatible("this release has no service " + provider.service()));
  }

  /** Finds now what would otherwise be an {@link AbstractMethodError} in the middle of a solve. */
  private void requireComplete(Service service) {
    for (Method method : service.getClass().getMethods()) {
      if (Modifier.isAbstract(method.getModifiers())) {
        throw incompatible(service.getClass().getName() + " lacks " + method.getName() + "()");
      }
    }
  }

  private static String diagnosis(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof UnsupportedClassVersionError) {
      return "it was compiled for a Java newer than %d; compile it with --release 17"
          .formatted(Runtime.version().feature());
    }
    if (root instanceof ClassNotFoundException) {
      return "the class %s is missing; put the jar that has it in the same folder"
          .formatted(root.getMessage());
    }
    if (root instanceof FindException) {
      return root.getMessage() + "; put the jar that has it in the same folder";
    }
    if (root instanceof NoSuchMethodException || root instanceof IllegalAccessException) {
      return "a provider must be a public class with a public constructor without parameters (%s)"
          .formatted(root.getMessage());
    }
    return root + "; update or remove it";
  }

  private PluginException incompatible(String why) {
    return broken(why + "; rebuild it against this release of Stiefel", null);
  }

  private PluginException broken(String why, @Nullable Throwable cause) {
    String message = "the plugin " + plugin.file() + " cannot be loaded: " + why;
    return cause == null ? new PluginException(message) : new PluginException(message, cause);
  }
}
