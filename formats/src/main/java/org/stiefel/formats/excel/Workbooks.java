package org.stiefel.formats.excel;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.io.Streams;
import org.stiefel.formats.table.Cells;

/** Checks a workbook, and finds the sheet that is meant. */
final class Workbooks {
  private Workbooks() {}

  /** Opens the sheet that the source names, or else the only visible one with numbers. */
  static Failures.Work<Cells> sheet(Source source) throws IOException {
    check(source.file());
    String name = guarded(() -> choose(source));
    return () -> guarded(() -> open(source.file(), name));
  }

  /** The library meets a malformed workbook with unchecked exceptions of many kinds. */
  static <T> T guarded(Failures.Work<T> work) throws IOException {
    try {
      return work.run();
    } catch (InvalidInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new InvalidInputException(
          "this is not a well-formed workbook; open it in a spreadsheet, and save it again as .xlsx"
              + " or CSV",
          e);
    }
  }

  /** The library checks neither sizes nor checksums, so each part is expanded once beforehand. */
  private static void check(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = Arrays.copyOf(in.readNBytes(8), 8);
      if (ReadableWorkbook.isOLE2Header(head)) {
        throw refuse(
            "this is an old .xls workbook, or one with a password; save it as plain .xlsx");
      }
      if (!ReadableWorkbook.isOOXMLZipHeader(head)) {
        throw refuse("this is not a workbook; give the file the extension of its format");
      }
    }
    try (ZipFile zip = new ZipFile(file.toFile())) {
      List<? extends ZipEntry> parts = Collections.list(zip.entries());
      long total = 0;
      for (ZipEntry part : parts) {
        Limits.decompressed(part.getSize());
        total += part.getSize();
        Limits.decompressed(total);
        if (part.getName().endsWith("sharedStrings.xml")) {
          Limits.heap("the workbook's text", part.getSize());
        }
      }
      for (ZipEntry part : parts) {
        try (InputStream in = Streams.read(zip, part)) {
          in.transferTo(OutputStream.nullOutputStream());
        }
      }
    }
  }

  private static String choose(Source source) throws IOException {
    try (ReadableWorkbook workbook = new ReadableWorkbook(source.file().toFile())) {
      List<Sheet> sheets = workbook.getSheets().toList();
      List<String> numeric = new ArrayList<>();
      for (Sheet sheet : sheets) {
        if (source.array() == null && sheet.getVisibility() == SheetVisibility.VISIBLE) {
          try (Stream<Row> rows = sheet.openStream()) {
            if (rows.flatMap(Row::stream).anyMatch(Workbooks::isNumber)) {
              numeric.add(sheet.getName());
            }
          }
        }
      }
      return source.choose("sheet", sheets.stream().map(Sheet::getName).toList(), numeric);
    }
  }

  private static boolean isNumber(@Nullable Cell cell) {
    return cell != null && cell.getValue() instanceof Number;
  }

  private static Cells open(Path file, String sheet) throws IOException {
    ReadableWorkbook workbook = new ReadableWorkbook(file.toFile());
    try {
      return new SheetCells(workbook, workbook.findSheet(sheet).orElseThrow().openStream());
    } catch (IOException | RuntimeException e) {
      workbook.close();
      throw e;
    }
  }
}
