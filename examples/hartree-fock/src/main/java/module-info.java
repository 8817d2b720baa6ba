/** Adds the atom {@code rhf(h, eri)} to Stiefel. */
module org.example.hartreefock {
  requires org.stiefel.api;

  provides org.stiefel.spi.AtomicFunction with
      org.example.hartreefock.Rhf;
}
