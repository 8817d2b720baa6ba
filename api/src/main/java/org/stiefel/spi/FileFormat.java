package org.stiefel.spi;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Table;
import org.stiefel.data.TableOptions;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/**
 * A kind of file that holds a matrix or a table. A format refuses bad content with an {@link
 * InvalidInputException} that gives the place, the cause and the remedy; its caller adds the file's
 * name, reports I/O failures, and makes writes atomic.
 */
public interface FileFormat extends Service {
  /** The endings of its files' names, in lower case and without the first dot: "mtx", "mtx.gz". */
  List<String> extensions();

  /** The one matrix in this file. */
  Operand read(Path file) throws IOException;

  /** The matrix of this name, in a file that can hold several. */
  default Operand read(Path file, String array) throws IOException {
    throw new InvalidInputException(
        "the " + name() + " format has no named arrays; leave out ':" + array + "'");
  }

  /** The one array in this file, with any number of axes. By default it is the matrix. */
  default NdArray readArray(Path file) throws IOException {
    return NdArray.of(read(file));
  }

  /** The same for the array of this name. */
  default NdArray readArray(Path file, String array) throws IOException {
    return NdArray.of(read(file, array));
  }

  /**
   * The file as a table that is read batch by batch. If empty, as by default, the caller reads the
   * matrix whole and takes its rows.
   */
  default Optional<Table> readTable(Path file, TableOptions options) throws IOException {
    return Optional.empty();
  }

  /** The same for the array or sheet of this name. */
  default Optional<Table> readTable(Path file, String array, TableOptions options)
      throws IOException {
    return Optional.empty();
  }

  /** Whether {@link #write(Operand, Path)} is implemented. */
  default boolean writable() {
    return false;
  }

  /** Writes a matrix over {@code file}, whose name has one of the {@link #extensions}. */
  default void write(Operand matrix, Path file) throws IOException {
    throw new InvalidInputException("the " + name() + " format can only be read");
  }

  /** Writes a table's numbers. Override it to do so without holding them all in memory. */
  default void write(Table table, Path file) throws IOException {
    write(table.toMatrix(), file);
  }
}
