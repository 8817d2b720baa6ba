/** The atoms quad, lin and density. */
module org.stiefel.atoms.trace {
  requires transitive org.stiefel.api;

  exports org.stiefel.atoms.trace;

  provides org.stiefel.spi.AtomicFunction with
      org.stiefel.atoms.trace.internal.Quad,
      org.stiefel.atoms.trace.internal.Lin,
      org.stiefel.atoms.trace.internal.Density;
}
