package org.stiefel.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.formats.io.ShowsRowNames;
import org.stiefel.formats.io.Streams;
import org.stiefel.formats.table.RowReader;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Operand;

/** Writes rows of numbers, and text that a spreadsheet will not take for a formula. */
final class TextWriter implements Closeable {
  private static final Pattern PLAIN =
      Pattern.compile("-?\\d+(\\.\\d+)?|(?!N[Aa]N?$|nan$)\\p{L}[\\p{L}\\d_.-]*");
  private static final Pattern FORMULA = Pattern.compile("\\s*[-+=@]|[\\t\\r]");

  private final Writer out;
  private final String separator;

  TextWriter(Path file) throws IOException {
    String name = file.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    this.separator =
        switch (name.substring(name.lastIndexOf('.') + 1)) {
          case "csv" -> ",";
          case "tsv", "tab" -> "\t";
          default -> " ";
        };
    this.out = new OutputStreamWriter(Streams.write(file), UTF_8);
  }

  void write(Operand matrix) throws IOException {
    RowReader.forEachBlock(matrix, block -> write(block, List.of(), List.of()));
  }

  void write(Table table) throws IOException {
    boolean named = table instanceof ShowsRowNames && table.hasRowNames();
    if (table.hasHeader()) {
      List<String> names = new ArrayList<>(table.columns());
      if (named) {
        names.add(0, ""); // the empty corner by which R and pandas mark row names
      }
      if (table.hasLabels()) {
        names.add("label");
      }
      out.write(String.join(separator, names.stream().map(TextWriter::cell).toList()) + "\n");
    }
    try (Table.Cursor cursor = table.open()) {
      for (Batch batch = cursor.next(); batch != null; batch = cursor.next()) {
        write(Storage.dense(batch.values()), named ? batch.rowNames() : List.of(), batch.labels());
      }
    }
  }

  private void write(Dense block, List<String> rowNames, List<String> labels) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < block.rows; i++) {
      line.setLength(0);
      if (!rowNames.isEmpty()) {
        line.append(cell(rowNames.get(i)));
      }
      for (int j = 0; j < block.columns; j++) {
        line.append(line.isEmpty() ? "" : separator).append(Numerals.format(block.real(i, j)));
        if (block.isComplex()) {
          String imaginary = Numerals.format(block.imaginary(i, j));
          line.append(imaginary.startsWith("-") ? "" : "+").append(imaginary).append('j');
        }
      }
      if (!labels.isEmpty()) {
        line.append(line.isEmpty() ? "" : separator).append(cell(labels.get(i)));
      }
      out.append(line.append('\n'));
    }
  }

  /** Quotes alone do not stop a spreadsheet from evaluating a cell; an apostrophe does. */
  private static String cell(String text) {
    if (PLAIN.matcher(text).matches()) {
      return text;
    }
    String guard = FORMULA.matcher(text).lookingAt() ? "'" : "";
    return '"' + guard + text.replace("\"", "\"\"") + '"';
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
