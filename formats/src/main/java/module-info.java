/** Matrix and table files, and saved models. */
module org.stiefel.formats {
  requires transitive org.stiefel.api;
  requires ch.randelshofer.fastdoubleparser;
  requires com.fasterxml.aalto;
  requires com.fasterxml.jackson.core;
  requires io.jhdf;
  requires org.stiefel.kernel;
  requires org.stiefel.rows;

  // jHDF is an automatic module, and cannot say that it needs these.
  requires com.ning.compress.lzf;
  requires org.apache.commons.lang3;
  requires org.slf4j;

  exports org.stiefel.formats;
  exports org.stiefel.formats.io to
      org.stiefel.cli;

  uses org.stiefel.spi.FileFormat;

  provides org.stiefel.spi.FileFormat with
      org.stiefel.formats.text.TextFormat,
      org.stiefel.formats.numpy.NpyFormat,
      org.stiefel.formats.numpy.NpzFormat,
      org.stiefel.formats.market.MarketFormat,
      org.stiefel.formats.matlab.MatFormat,
      org.stiefel.formats.excel.ExcelFormat;
}
