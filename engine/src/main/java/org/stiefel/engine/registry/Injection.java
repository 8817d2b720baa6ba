package org.stiefel.engine.registry;

import com.google.common.util.concurrent.ExecutionError;
import com.google.inject.Binder;
import com.google.inject.ConfigurationException;
import com.google.inject.Inject;
import com.google.inject.Injector;
import com.google.inject.Provider;
import com.google.inject.ProvisionException;
import com.google.inject.spi.Message;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.stiefel.PluginException;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.spi.Service;

/**
 * Fills the {@code @Inject} members of the plugins that were found, each when it is first asked
 * for.
 *
 * <p>Services are bound through providers. Guice would search every bound instance for injection
 * points, even one that a module replaces. That takes time, and fails on a class whose private
 * members mention an absent library.
 */
final class Injection {
  private final Set<Service> waiting = Collections.newSetFromMap(new IdentityHashMap<>());
  private @Nullable PluginException failure;

  Injection(List<Service> found) {
    for (Service service : found) {
      if (!isBuiltIn(service.getClass()) && asksForInjection(service.getClass())) {
        waiting.add(service);
      }
    }
  }

  /** Whether this service has members that are still to be filled. */
  boolean awaits(Service service) {
    return waiting.contains(service);
  }

  /** Gives the service, ready for use. */
  <S extends Service> Provider<S> provider(Binder binder, S service) {
    if (!awaits(service)) {
      return () -> service;
    }
    Provider<Injector> injector = binder.getProvider(Injector.class);
    return () -> {
      if (waiting.remove(service)) {
        fill(service, injector.get());
      }
      return service;
    };
  }

  /** The first failure, which Guice and the plugins that depend on the culprit would bury. */
  Optional<PluginException> failure() {
    return Optional.ofNullable(failure);
  }

  private void fill(Service service, Injector injector) {
    String who = Discovery.describe(service);
    try {
      injector.injectMembers(service);
      Plugins.call(who, service::description);
    } catch (PluginException e) {
      throw first(e);
    } catch (RuntimeException | LinkageError | ExecutionError | AssertionError e) {
      // Guice's caches wrap errors, and a public method that it may not call is an AssertionError.
      throw first(
          new PluginException(
              "the plugin " + who + " cannot be injected: " + diagnosis(service, e), e));
    }
  }

  private PluginException first(PluginException thrown) {
    if (failure == null) {
      failure = thrown;
    }
    return failure;
  }

  private static String diagnosis(Service service, Throwable thrown) {
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof InaccessibleObjectException || root instanceof IllegalAccessException) {
      // The closed package may be that of a superclass or a dependency; only the message names it.
      Matcher closed =
          Pattern.compile("module (\\S+) does not \"?(?:opens|exports?) ([^\\s\"]+)")
              .matcher(String.valueOf(root.getMessage()));
      boolean named = closed.find();
      return "add 'opens %s to com.google.guice;' to the module-info.java of %s"
          .formatted(
              named ? closed.group(2) : service.getClass().getPackageName(),
              named ? closed.group(1) : service.getClass().getModule().getName());
    }
    if (root instanceof ClassNotFoundException) {
      return "the class %s is missing; add the jar that has it".formatted(root.getMessage());
    }
    if (thrown instanceof ConfigurationException unsatisfied) {
      return plain(unsatisfied.getErrorMessages())
          + "; bind what it needs in a Guice module that you pass to Stiefel.load, or remove the"
          + " plugin";
    }
    if (thrown instanceof ProvisionException failed && root == thrown) {
      return plain(failed.getErrorMessages()) + "; correct that binding, or remove the plugin";
    }
    return root + "; update or remove it";
  }

  /** Without Guice's sources and links, which take many lines. */
  private static String plain(Collection<Message> messages) {
    return messages.stream()
        .map(message -> message.getMessage().strip().replaceFirst("\\.$", ""))
        .distinct()
        .collect(Collectors.joining("; "));
  }

  /** No built-in has an injection point, and looking for them would slow every start. */
  private static boolean isBuiltIn(Class<?> type) {
    return type.getName().startsWith("org.stiefel.")
        && type.getClassLoader() == Injection.class.getClassLoader();
  }

  private static boolean asksForInjection(Class<?> plugin) {
    for (Class<?> type = plugin; type != Object.class; type = type.getSuperclass()) {
      try {
        if (anyInjected(type.getDeclaredFields()) || anyInjected(type.getDeclaredMethods())) {
          return true;
        }
      } catch (LinkageError absentClass) {
        if (mentionsInject(type)) {
          return true;
        }
      }
    }
    return false;
  }

  private static <M extends AccessibleObject & Member> boolean anyInjected(M[] members) {
    for (M member : members) {
      if (!Modifier.isStatic(member.getModifiers())
          && (member.isAnnotationPresent(Inject.class)
              || member.isAnnotationPresent(jakarta.inject.Inject.class))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Reads the file of a class whose members cannot be listed. If it asks for injection, it is
   * refused rather than run with empty fields.
   */
  private static boolean mentionsInject(Class<?> type) {
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      String bytes = in == null ? "" : new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
      return bytes.contains(Inject.class.descriptorString())
          || bytes.contains(jakarta.inject.Inject.class.descriptorString());
    } catch (IOException e) {
      throw new PluginException(
          Discovery.origin(type) + " cannot be read; copy it again, or remove it", e);
    }
  }
}
