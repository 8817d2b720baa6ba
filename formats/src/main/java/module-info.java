/** Matrix and table files, and saved models. */
module org.stiefel.formats {
  requires transitive org.stiefel.api;
  requires ch.randelshofer.fastdoubleparser;
  requires com.fasterxml.jackson.core;
  requires org.dhatim.fastexcel.reader;

  exports org.stiefel.formats;

  uses org.stiefel.spi.FileFormat;
}
