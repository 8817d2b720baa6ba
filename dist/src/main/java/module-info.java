/** The {@code stiefel} command. It exports nothing: its interface is the command line. */
module org.stiefel.cli {
  requires ch.qos.logback.classic;
  requires ch.qos.logback.core;
  requires com.fasterxml.jackson.core;
  requires com.google.common;
  requires info.picocli;
  requires org.slf4j;
  requires org.stiefel.applications;
  requires org.stiefel.engine;
  requires org.stiefel.formats;
  requires org.stiefel.kernel;

  opens org.stiefel.cli.command to
      info.picocli;

  provides ch.qos.logback.classic.spi.Configurator with
      org.stiefel.cli.process.Logging;
}
