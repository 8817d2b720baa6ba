package org.stiefel.formats.excel;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.table.CellGrid;
import org.stiefel.formats.table.Cells;
import org.stiefel.formats.table.GridFormat;
import org.stiefel.formats.table.Labels;
import org.stiefel.formats.table.Triangle;
import org.stiefel.formats.table.TriangleSearch;
import org.stiefel.matrix.Operand;

/** Excel's workbooks, read only. The XML library loads only when one is opened. */
public final class ExcelFormat extends GridFormat {
  /** For {@link java.util.ServiceLoader}. */
  public ExcelFormat() {}

  @Override
  public String name() {
    return "xlsx";
  }

  @Override
  public String description() {
    return "an Excel workbook, read only (FILE:NAME picks a sheet)";
  }

  @Override
  public List<String> extensions() {
    return List.of("xlsx", "xlsm");
  }

  @Override
  protected CellGrid grid(Source source, TableOptions options) throws IOException {
    return CellGrid.of(Workbooks.sheet(source), options, List.of());
  }

  @Override
  protected Operand matrix(Source source) throws IOException {
    return matrix(source, notice -> {});
  }

  @Override
  public Operand matrix(Source source, Consumer<String> notices) throws IOException {
    return CellGrid.matrix(source, Workbooks.sheet(source), notices);
  }

  @Override
  protected Optional<Triangle> triangle(Source source, TableOptions options) throws IOException {
    return TriangleSearch.of(Workbooks.sheet(source), options);
  }

  @Override
  public Labels labels(Source source) throws IOException {
    try (Cells cells = Workbooks.sheet(source).run()) {
      return Labels.of(cells, List.of());
    }
  }
}
