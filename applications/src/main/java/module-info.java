/** The named problems, and estimators that fit them to data. */
module org.stiefel.applications {
  requires transitive org.stiefel.api;
  requires org.stiefel.atoms.frobenius;
  requires org.stiefel.atoms.trace;
  requires org.stiefel.kernel;
  requires org.stiefel.rows;

  exports org.stiefel.applications;

  provides org.stiefel.spi.Application with
      org.stiefel.applications.named.Providers.SepProvider,
      org.stiefel.applications.named.Providers.OldaProvider,
      org.stiefel.applications.named.Providers.OccaProvider,
      org.stiefel.applications.named.Providers.ThetaTrProvider,
      org.stiefel.applications.named.Providers.MbSubProvider,
      org.stiefel.applications.named.Providers.ProcrustesProvider,
      org.stiefel.applications.named.Providers.SumTrProvider,
      org.stiefel.applications.named.Providers.SumCtProvider,
      org.stiefel.applications.named.Providers.TrCpProvider,
      org.stiefel.applications.named.Providers.UmdsProvider,
      org.stiefel.applications.named.Providers.DftProvider,
      org.stiefel.applications.named.MaxBetProvider;
}
