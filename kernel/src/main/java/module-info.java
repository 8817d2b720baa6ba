/** Dense and sparse storage, products and factorizations, for Stiefel's own modules only. */
module org.stiefel.kernel {
  requires static transitive org.jspecify;

  exports org.stiefel.kernel to
      org.stiefel.api,
      org.stiefel.rows,
      org.stiefel.engine,
      org.stiefel.applications,
      org.stiefel.formats,
      org.stiefel.cli;

  uses org.stiefel.kernel.Refusal;
}
