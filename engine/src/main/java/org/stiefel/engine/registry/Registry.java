package org.stiefel.engine.registry;

import com.google.inject.Binder;
import com.google.inject.Binding;
import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.ProvisionException;
import com.google.inject.TypeLiteral;
import com.google.inject.name.Named;
import com.google.inject.name.Names;
import com.google.inject.util.Modules;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.stiefel.InvalidInputException;
import org.stiefel.Options;
import org.stiefel.PluginException;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.internal.Text;
import org.stiefel.spi.FileFormat;
import org.stiefel.spi.FormulaFunction;
import org.stiefel.spi.Service;

/** The services of one engine, by kind and name. It is immutable. */
public final class Registry {
  private final Map<Class<?>, Map<String, Service>> services = new HashMap<>();
  private final Map<String, FormulaFunction> functions = new TreeMap<>();
  private final Options options;

  /** Binds the providers that were found, lets {@code overrides} change that, and reads it back. */
  public static Registry wire(List<Service> found, List<Module> overrides) {
    Injection injection = new Injection(found);
    List<Map<String, Service>> byKind =
        Kind.ALL.stream().map(kind -> byName(kind, found, injection)).toList();
    Module defaults =
        binder -> {
          binder.bind(Options.class).toInstance(Options.defaults());
          for (int i = 0; i < byKind.size(); i++) {
            bind(binder, Kind.ALL.get(i).type(), byKind.get(i), injection);
          }
        };
    try {
      return new Registry(
          Guice.createInjector(
              overrides.isEmpty() ? defaults : Modules.override(defaults).with(overrides)));
    } catch (CreationException | ProvisionException e) {
      throw injection
          .failure()
          .orElseGet(
              () -> new PluginException("a Guice module cannot be used: " + e.getMessage(), e));
    }
  }

  private static Map<String, Service> byName(
      Kind<?> kind, List<Service> found, Injection injection) {
    Map<String, Service> named = new TreeMap<>();
    for (Service service : found) {
      if (kind.type().isInstance(service)) {
        String who = Discovery.describe(service);
        // Only the name, under which a service is bound, is needed before its injection.
        if (!injection.awaits(service)) {
          Plugins.call(who, service::description);
        }
        add(named, Plugins.call(who, service::name), service, kind.word() + "s are named");
      }
    }
    return named;
  }

  private static <S extends Service> void add(
      Map<String, S> named, String name, S service, String clash) {
    S other = named.put(name, service);
    if (other != null) {
      throw new PluginException(
          "two "
              + clash
              + " '"
              + name
              + "': one in "
              + Discovery.origin(other.getClass())
              + " and one in "
              + Discovery.origin(service.getClass())
              + "; remove one");
    }
  }

  private static <S extends Service> void bind(
      Binder binder, Class<S> type, Map<String, Service> named, Injection injection) {
    named.forEach(
        (name, service) ->
            binder
                .bind(type)
                .annotatedWith(Names.named(name))
                .toProvider(injection.provider(binder, type.cast(service))));
  }

  private Registry(Injector injector) {
    options = injector.getInstance(Options.class);
    for (Kind<?> kind : Kind.ALL) {
      Map<String, Service> named = new TreeMap<>();
      for (Binding<? extends Service> binding :
          injector.findBindingsByType(TypeLiteral.get(kind.type()))) {
        if (binding.getKey().getAnnotation() instanceof Named name) {
          Service service = binding.getProvider().get();
          named.put(name.value(), service);
          if (service instanceof FormulaFunction function) {
            add(functions, name.value(), function, "atoms or composers are named");
          }
        }
      }
      services.put(kind.type(), named);
    }
    Map<String, FileFormat> byExtension = new HashMap<>();
    for (FileFormat format : services(FileFormat.class)) {
      for (String extension : Plugins.call(Discovery.describe(format), format::extensions)) {
        add(byExtension, extension, format, "formats claim the extension");
      }
    }
  }

  public Options options() {
    return options;
  }

  /** Atoms and composers together. */
  public Map<String, FormulaFunction> functions() {
    return Collections.unmodifiableMap(functions);
  }

  public <S extends Service> List<S> services(Class<S> type) {
    return named(type).values().stream().map(type::cast).toList();
  }

  public <S extends Service> S service(Class<S> type, String name) {
    Service service = named(type).get(name);
    if (service == null) {
      String word =
          Kind.ALL.stream().filter(kind -> kind.type() == type).findFirst().orElseThrow().word();
      throw new InvalidInputException(Text.unknown(word, name, named(type).keySet()));
    }
    return type.cast(service);
  }

  private Map<String, Service> named(Class<?> type) {
    Map<String, Service> named = services.get(type);
    if (named == null) {
      throw new IllegalArgumentException(type.getName() + " is not one of the service interfaces");
    }
    return named;
  }
}
