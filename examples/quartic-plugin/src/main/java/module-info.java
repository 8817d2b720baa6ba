/** Adds the atom {@code quartic(X)} to Stiefel. */
module org.example.quartic {
  requires org.stiefel.api;

  provides org.stiefel.spi.AtomicFunction with
      org.example.quartic.Quartic;
}
