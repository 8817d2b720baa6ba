package org.stiefel.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.stiefel.cli.process.Host;
import org.stiefel.engine.Stiefel;
import org.stiefel.spi.Application;
import org.stiefel.spi.FileFormat;
import org.stiefel.spi.Service;

/** One run of a command: its host, and the foreign code that it has loaded. */
final class Context {
  private final Host host;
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

  /** Loads the engine with the installation's plugins and those in these folders. */
  Stiefel load(List<Path> pluginFolders) {
    Stiefel stiefel =
        Stiefel.loadWithPlugins(
            Stream.concat(host.pluginFolders().stream(), pluginFolders.stream()).toList());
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
}
