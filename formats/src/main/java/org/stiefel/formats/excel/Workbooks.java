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
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.stiefel.formats.excel.Workbook.Sheet;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.io.Source;
import org.stiefel.formats.io.Streams;
import org.stiefel.formats.table.Cells;

/** Checks a workbook, and finds the sheet that is meant. */
final class Workbooks {
  private static final byte[] ZIP = {'P', 'K', 3, 4};

  /** The container of .xls files, and of encrypted .xlsx ones. */
  private static final byte[] OLE2 = {(byte) 0xd0, (byte) 0xcf, 0x11, (byte) 0xe0};

  private Workbooks() {}

  /** Opens the sheet that the source names, or else the only visible one with numbers. */
  static Failures.Work<Cells> sheet(Source source) throws IOException {
    check(source.file());
    Workbook book = Workbook.read(source.file());
    List<String> numeric = new ArrayList<>();
    for (Sheet sheet : book.sheets()) {
      if (source.array() == null && sheet.visible() && hasNumber(book, sheet)) {
        numeric.add(sheet.name());
      }
    }
    List<String> names = book.sheets().stream().map(Sheet::name).toList();
    Sheet sheet = book.sheets().get(names.indexOf(source.choose("sheet", names, numeric)));
    return () -> new SheetCells(book, sheet);
  }

  private static boolean hasNumber(Workbook book, Sheet sheet) throws IOException {
    try (SheetCells cells = new SheetCells(book, sheet)) {
      while (cells.next()) {
        if (IntStream.range(0, cells.count()).anyMatch(cells::isStoredAsNumber)) {
          return true;
        }
      }
      return false;
    }
  }

  /** A pass may stop before the end of a part, so sizes and checksums are checked beforehand. */
  private static void check(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = in.readNBytes(ZIP.length);
      if (Arrays.equals(head, OLE2)) {
        throw refuse(
            "this is an old .xls workbook, or one with a password; save it as plain .xlsx");
      }
      if (!Arrays.equals(head, ZIP)) {
        throw refuse("this is not a workbook; open it and save it as .xlsx or .csv");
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
}
