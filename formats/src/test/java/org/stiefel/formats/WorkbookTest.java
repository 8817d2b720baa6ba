package org.stiefel.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

class WorkbookTest extends FileFixture {
  /** The columns a and b, where b holds 1, this cell and 0. Style 1 has this format. */
  private String book(String cell, int format, String code) throws IOException {
    String rows =
        "<row><c t='s'><v>0</v></c><c t='inlineStr'><is><t>b</t></is></c></row>"
            + "<row><c><v>1.5</v></c><c><v>1</v></c></row>"
            + ("<row r='3'><c r='A3'><v>2.5</v></c>" + cell + "</row>")
            + "<row><c><v>3.5</v></c><c><v>0</v></c></row>";
    String custom =
        code.isEmpty() ? "" : "<numFmt numFmtId='%d' formatCode='%s'/>".formatted(format, code);
    Map<String, String> parts =
        Map.of(
            "xl/workbook.xml",
            "<workbook xmlns:r='r'><sheets><sheet name='S' r:id='x'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='x' Target='/xl/s.xml'/></Relationships>",
            "xl/sharedStrings.xml",
            "<sst><si><r><t>a</t></r><rPh><t>ay</t></rPh></si></sst>",
            "xl/styles.xml",
            "<styleSheet><numFmts>%s</numFmts><cellXfs><xf/><xf numFmtId='%d'/></cellXfs></styleSheet>"
                .formatted(custom, format),
            "xl/s.xml",
            "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return file("b.xlsx", bytes.toByteArray());
  }

  @ParameterizedTest
  @CsvSource({
    "14, '', 45413, 2024-05-01",
    "22, '', 45413.5, 2024-05-01 12:00:00",
    "20, '', 0.25, 06:00:00",
    "164, dd\\.mm\\.yyyy;@, 45413, 2024-05-01",
    "164, [$-409]d-mmm, 1, 1900-01-01",
    "164, [h]:mm:ss.000, 0.75, 18:00:00"
  })
  void aDateIsNoNumberButMayBeALabel(int format, String code, String days, String date)
      throws IOException {
    String book = book("<c s='1'><v>" + days + "</v></c>", format, code);
    assertRefused(() -> matrix(book), "row 3, column 2", "date", date);
    assertThat(labels(FORMATS.readTable(book, PLAIN.withLabel("b"))))
        .containsExactly("1", date, "0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"General", "0.0E+00", "[Red]0.0", "0\" days\"", "0\\m", "#,##0 [$USD]"})
  void otherFormatsAreNumbers(String code) throws IOException {
    assertThat(matrix(book("<c s='1'><v>7</v></c>", 164, code)).get(1, 1)).isEqualTo(7);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<c t='b'><v>1</v></c>",
        "<c><f t='shared' ref='B3:B4' si='0'>RUN20240101120000!A1</f><v>1</v></c>",
        "<c><f t='shared' si='0'/><v>1</v></c>"
      })
  void aCellCountsAsItsValue(String cell) throws IOException {
    Table table = FORMATS.readTable(book(cell, 0, ""), PLAIN);
    assertThat(table.columns()).containsExactly("a", "b");
    assertThat(table.toMatrix()).isEqualTo(Matrix.ofRowMajor(3, 2, 1.5, 1, 2.5, 1, 3.5, 0));
  }

  @Test
  void anIsoDateCanBeIgnored() throws IOException {
    String book = book("<c t='d'><v>2024-05-01T00:00:00</v></c>", 0, "");
    assertRefused(() -> matrix(book), "date", "'2024-05-01'");
    assertThat(FORMATS.readTable(book, PLAIN.withIgnored(List.of("b"))).toMatrix().sum())
        .isEqualTo(7.5);
  }

  @Test
  void anErrorIsNoClass() throws IOException {
    String book = book("<c t='e'><f>1/0</f><v>#DIV/0!</v></c>", 0, "");
    assertRefused(FORMATS.readTable(book, PLAIN.withLabel("b"))::toMatrix, "row 3", "#DIV/0!");
    assertThat(labels(FORMATS.readTable(book, PLAIN.withLabel("b").withDropMissing(true))))
        .containsExactly("1", "0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"<c>", "<c t='s'><v>9</v></c>", "<c r='ZZZZZZZZZ3'/>", "<c><v>&e;</v></c>"})
  void damageIsRefused(String cell) throws IOException {
    String book = book(cell, 0, "");
    assertRefused(() -> matrix(book), "not a well-formed workbook");
  }
}
