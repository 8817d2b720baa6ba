package org.stiefel.formats.numpy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.binary.NumberOutput;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.io.Streams;
import org.stiefel.formats.table.Grid;
import org.stiefel.formats.table.GridFormat;
import org.stiefel.formats.table.Labels;
import org.stiefel.formats.table.RowReader;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/** What numpy.save writes. */
public final class NpyFormat extends GridFormat {
  /** For {@link java.util.ServiceLoader}. */
  public NpyFormat() {}

  @Override
  public String name() {
    return "npy";
  }

  @Override
  public String description() {
    return "a NumPy array of any real or complex type";
  }

  @Override
  public List<String> extensions() {
    return List.of("npy");
  }

  @Override
  protected Grid grid(Source source, TableOptions options) throws IOException {
    NpyArray array = open(source);
    return array.grid(
        array.header().fortran()
            ? () -> new FortranRows(source.file(), array.header())
            : array::rows);
  }

  @Override
  protected Operand matrix(Source source) throws IOException {
    return open(source).matrix();
  }

  @Override
  public NdArray array(Source source, Consumer<String> notices) throws IOException {
    return open(source).whole();
  }

  @Override
  public Labels labels(Source source) throws IOException {
    return open(source).labels();
  }

  private static NpyArray open(Source source) throws IOException {
    Path file = source.whole();
    return NpyArray.of(() -> Files.newInputStream(file), Files.size(file));
  }

  @Override
  public boolean writable() {
    return true;
  }

  @Override
  public void write(Operand matrix, Path file) throws IOException {
    try (OutputStream out = Streams.write(file)) {
      write(matrix, out);
    }
  }

  static void write(Operand matrix, OutputStream out) throws IOException {
    out.write(header(matrix.rows(), matrix.columns(), Storage.field(matrix)));
    RowReader.forEachBlock(matrix, new NumberOutput(out)::rows);
  }

  /** The number of rows is known last, so the header is written again over its place. */
  @Override
  public void write(Table table, Path file) throws IOException {
    long rows = 0;
    try (Table.Cursor cursor = table.open();
        OutputStream out = Streams.write(file)) {
      out.write(new byte[NpyHeader.WRITTEN_LENGTH]);
      NumberOutput numbers = new NumberOutput(out);
      for (Batch batch = cursor.next(); batch != null; batch = cursor.next()) {
        numbers.rows(Storage.dense(batch.values()));
        rows += batch.values().rows();
      }
    }
    Files.write(file, header(rows, table.columns().size(), Field.REAL), StandardOpenOption.WRITE);
  }

  private static byte[] header(long rows, int columns, Field field) {
    return NpyHeader.bytes(NpyHeader.doubles(field), rows + ", " + columns);
  }
}
