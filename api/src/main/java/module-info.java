/** Matrices, problems, results, and the interfaces that plugins implement. */
module org.stiefel.api {
  requires static transitive org.jspecify;
  requires transitive ojalgo;

  exports org.stiefel;
  exports org.stiefel.data;
  exports org.stiefel.matrix;
  exports org.stiefel.spi;
  exports org.stiefel.internal to
      org.stiefel.engine,
      org.stiefel.applications,
      org.stiefel.formats,
      org.stiefel.cli;
  exports org.stiefel.internal.kernel to
      org.stiefel.engine,
      org.stiefel.applications,
      org.stiefel.formats,
      org.stiefel.cli;
}
