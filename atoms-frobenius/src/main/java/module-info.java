/** The atoms frobquad and froblin. */
module org.stiefel.atoms.frobenius {
  requires transitive org.stiefel.api;

  exports org.stiefel.atoms.frobenius;

  provides org.stiefel.spi.AtomicFunction with
      org.stiefel.atoms.frobenius.internal.FrobQuad,
      org.stiefel.atoms.frobenius.internal.FrobLin;
}
