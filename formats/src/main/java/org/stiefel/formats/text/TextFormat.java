package org.stiefel.formats.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Table;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.table.CellGrid;
import org.stiefel.formats.table.Cells;
import org.stiefel.formats.table.GridFormat;
import org.stiefel.formats.table.Labels;
import org.stiefel.formats.table.Triangle;
import org.stiefel.formats.table.TriangleSearch;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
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
    if (ComplexText.isPlainly(file)) {
      throw Failures.complex();
    }
    Dialect dialect = Dialect.of(file);
    return CellGrid.of(() -> new TextCells(file, dialect), options, dialect.notices());
  }

  @Override
  protected Operand matrix(Source source) throws IOException {
    return matrix(source, notice -> {});
  }

  @Override
  public Operand matrix(Source source, Consumer<String> notices) throws IOException {
    Path file = source.whole();
    // A reader of real numbers would take a first row or column of complex ones for names.
    Optional<Dense> complex = ComplexText.mayBe(file) ? ComplexText.read(file) : Optional.empty();
    if (complex.isPresent()) {
      return Storage.operand(complex.get());
    }
    try {
      Dialect dialect = Dialect.of(file);
      return CellGrid.matrix(source, () -> new TextCells(file, dialect), notices);
    } catch (InvalidInputException notReal) {
      // The refusal quotes its cell, which may be the first complex one.
      boolean late = ComplexText.mayBe(String.valueOf(notReal.getMessage()));
      return Storage.operand((late ? ComplexText.read(file) : complex).orElseThrow(() -> notReal));
    }
  }

  @Override
  protected Optional<Triangle> triangle(Source source, TableOptions options) throws IOException {
    Path file = source.whole();
    Optional<Triangle> printed = PrintedMatrix.read(file);
    if (printed.isPresent()) {
      return printed;
    }
    Dialect dialect = Dialect.of(file);
    return TriangleSearch.of(() -> new TextCells(file, dialect), options);
  }

  @Override
  public Labels labels(Source source) throws IOException {
    Dialect dialect = Dialect.of(source.whole());
    if (dialect.separator() != Separator.BLANKS) {
      return labels(source.file(), dialect, dialect.separator());
    }
    try {
      return labels(source.file(), dialect, Separator.BLANKS);
    } catch (InvalidInputException noRowNames) {
      // The words of "class 1" are one label.
      return labels(source.file(), dialect, Separator.NONE);
    }
  }

  private static Labels labels(Path file, Dialect found, Separator separator) throws IOException {
    try (Cells cells = new TextCells(file, new Dialect(separator, found.mark(), true))) {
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
