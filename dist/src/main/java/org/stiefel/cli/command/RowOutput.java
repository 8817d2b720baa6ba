package org.stiefel.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.formats.Formats;
import org.stiefel.formats.io.ShowsRowNames;
import org.stiefel.internal.MappedCursor;
import org.stiefel.spi.FileFormat;
import picocli.CommandLine.Option;

/** How a command writes one row for each sample: as a plain matrix, or with names and a header. */
final class RowOutput {
  private static final String TEXT_FORMAT = "csv";

  @Option(names = "--row-names", description = "Begin each row of a text file with its name.")
  boolean rowNames;

  /** Whether this file is written as text, the one format that holds names and labels. */
  static boolean isText(List<FileFormat> formats, Path file) {
    return Formats.of(formats.stream().filter(format -> format.name().equals(TEXT_FORMAT)).toList())
        .recognizes(file.toString());
  }

  /** Refuses a file that would lose the names. */
  void check(List<FileFormat> formats, Path file) {
    if (rowNames && !isText(formats, file)) {
      throw new InvalidInputException(
          "--row-names: %s can hold only numbers; write a text file, such as a .csv"
              .formatted(file));
    }
  }

  /**
   * The table to write. It has a header only if it has labels beside numbers, or is to show its row
   * names.
   */
  Table shape(Table rows) {
    return new Shaped(rows, rowNames);
  }

  /** Rows without names are numbered from 1 as in their file, which shows the dropped ones. */
  private record Shaped(Table table, boolean hasRowNames) implements ShowsRowNames {
    @Override
    public String name() {
      return table.name();
    }

    @Override
    public List<String> columns() {
      return table.columns();
    }

    @Override
    public boolean hasHeader() {
      return hasRowNames || (table.hasLabels() && !table.columns().isEmpty());
    }

    @Override
    public boolean hasLabels() {
      return table.hasLabels();
    }

    @Override
    public List<String> notices() {
      List<String> notices = new ArrayList<>(table.notices());
      if (isNumbered()) {
        notices.add(table.name() + ": its rows have no names, so they were numbered from 1");
      }
      return notices;
    }

    private boolean isNumbered() {
      return hasRowNames && !table.hasRowNames();
    }

    @Override
    public Cursor open() {
      Cursor cursor = table.open();
      return isNumbered()
          ? new MappedCursor(cursor, batch -> batch.withRowNames(numbers(batch)))
          : cursor;
    }

    private static List<String> numbers(Batch batch) {
      return IntStream.range(0, batch.values().rows())
          .mapToObj(i -> Long.toString(batch.position(i) + 1))
          .toList();
    }
  }
}
