package org.stiefel.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.cli.output.Words;
import org.stiefel.cli.process.Host;
import org.stiefel.engine.Stiefel;
import org.stiefel.spi.Application;
import org.stiefel.spi.FileFormat;
import org.stiefel.spi.Service;

/** One run of a command: its host, and the foreign code that it has loaded. */
final class Context {
  private final Host host;
  private @Nullable CompletableFuture<Stiefel> ahead;
  private List<Service> unguarded = List.of();

  Context(Host host) {
    this.host = host;
  }

  Host host() {
    return host;
  }

  PrintWriter out() {
    return host.out();
  }

  /** Tells the user something on standard error. */
  void notice(String text) {
    host.err().println("stiefel: notice: " + Words.printable(text));
  }

  /** Begins to load the usual engine on another core, so that parsing need not come first. */
  void loadAhead() {
    ahead = CompletableFuture.supplyAsync(() -> engine(List.of()), Context::onDaemon);
  }

  /** Loads the engine with the installation's plugins and those in these folders. */
  Stiefel load(List<Path> pluginFolders) {
    Stiefel stiefel =
        ahead != null && pluginFolders.isEmpty() ? await(ahead) : engine(pluginFolders);
    unguarded =
        Stream.<Service>concat(
                stiefel.services(Application.class).stream(),
                stiefel.services(FileFormat.class).stream())
            .filter(service -> service.getClass().getClassLoader() != getClass().getClassLoader())
            .toList();
    return stiefel;
  }

  /** The plugins that commands call directly. The engine answers for the other kinds. */
  List<Service> unguardedPlugins() {
    return unguarded;
  }

  private Stiefel engine(List<Path> pluginFolders) {
    return Stiefel.loadWithPlugins(
        Stream.concat(host.pluginFolders().stream(), pluginFolders.stream()).toList());
  }

  private static void onDaemon(Runnable task) {
    Thread thread = new Thread(task, "stiefel-load");
    thread.setDaemon(true);
    thread.start();
  }

  private static Stiefel await(CompletableFuture<Stiefel> loading) {
    try {
      return loading.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
