package org.stiefel.formats.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.stiefel.data.Table;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.table.CellGrid;
import org.stiefel.formats.table.Cells;
import org.stiefel.formats.table.GridFormat;
import org.stiefel.formats.table.Labels;
import org.stiefel.matrix.Operand;

/** Tables as text. The content decides how a file is read, and the extension how it is written. */
public final class TextFormat extends GridFormat {
  /** For {@link java.util.ServiceLoader}. */
  public TextFormat() {}

  @Override
  public String name() {
    return "csv";
  }

  @Override
  public String description() {
    return "text separated by commas, semicolons, tabs or blanks";
  }

  @Override
  public List<String> extensions() {
    return List.of("csv", "tsv", "tab", "txt", "dat", "data", "csv.gz", "tsv.gz", "txt.gz");
  }

  @Override
  protected CellGrid grid(Source source, TableOptions options) throws IOException {
    Path file = source.whole();
    Dialect dialect = Dialect.of(file);
    return CellGrid.of(() -> new TextCells(file, dialect), options, dialect.notices());
  }

  @Override
  protected Operand matrix(Source source) throws IOException {
    return grid(source, TableOptions.defaults()).toMatrix(source);
  }

  @Override
  public Labels labels(Source source) throws IOException {
    Dialect found = Dialect.of(source.whole());
    // The words of "class 1" are one label.
    Separator separator =
        found.separator() == Separator.BLANKS ? Separator.NONE : found.separator();
    try (Cells cells = new TextCells(source.file(), new Dialect(separator, found.mark(), true))) {
      return Labels.of(cells, found.notices());
    }
  }

  @Override
  public boolean writable() {
    return true;
  }

  @Override
  public void write(Operand matrix, Path file) throws IOException {
    try (TextWriter writer = new TextWriter(file)) {
      writer.write(matrix);
    }
  }

  @Override
  public void write(Table table, Path file) throws IOException {
    try (TextWriter writer = new TextWriter(file)) {
      writer.write(table);
    }
  }
}
