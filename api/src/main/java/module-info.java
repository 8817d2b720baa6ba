/** Matrices, problems, results, and the interfaces that plugins implement. */
module org.stiefel.api {
  requires static transitive org.jspecify;
  requires transitive ojalgo;
  requires org.stiefel.kernel;

  exports org.stiefel;
  exports org.stiefel.data;
  exports org.stiefel.matrix;
  exports org.stiefel.solver;
  exports org.stiefel.spi;
  exports org.stiefel.internal to
      org.stiefel.rows,
      org.stiefel.engine,
      org.stiefel.applications,
      org.stiefel.formats,
      org.stiefel.cli;

  provides org.stiefel.kernel.Refusal with
      org.stiefel.internal.InputRefusal;
}
