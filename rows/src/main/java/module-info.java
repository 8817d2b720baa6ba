/** Row matching, for a table and its labels and for two views of the same samples. */
module org.stiefel.rows {
  requires transitive org.stiefel.api;
  requires org.stiefel.kernel;

  exports org.stiefel.rows to
      org.stiefel.applications,
      org.stiefel.formats;
}
