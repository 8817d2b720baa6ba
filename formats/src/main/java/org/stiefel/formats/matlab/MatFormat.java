package org.stiefel.formats.matlab;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.stiefel.data.Table;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.io.Streams;
import org.stiefel.matrix.Operand;
import org.stiefel.spi.FileFormat;

/**
 * MATLAB's MAT-files of versions 5 to 7. The MFL library reads them too, but it uses
 * sun.misc.Unsafe, of which JDK 25 warns.
 */
public final class MatFormat implements FileFormat {
  /** For {@link java.util.ServiceLoader}. */
  public MatFormat() {}

  @Override
  public String name() {
    return "mat";
  }

  @Override
  public String description() {
    return "MATLAB variables, dense or sparse, versions 5 to 7 (FILE:NAME picks one)";
  }

  @Override
  public List<String> extensions() {
    return List.of("mat");
  }

  @Override
  public Operand read(Path file) throws IOException {
    return MatReader.read(new Source(file, null));
  }

  @Override
  public Operand read(Path file, String array) throws IOException {
    return MatReader.read(new Source(file, array));
  }

  @Override
  public boolean writable() {
    return true;
  }

  @Override
  public void write(Operand matrix, Path file) throws IOException {
    write(matrix, "P", file);
  }

  @Override
  public void write(Table table, Path file) throws IOException {
    write(table.toMatrix(), "scores", file);
  }

  private static void write(Operand matrix, String variable, Path file) throws IOException {
    try (OutputStream out = Streams.write(file)) {
      new MatWriter(out, variable).write(matrix);
    }
  }
}
