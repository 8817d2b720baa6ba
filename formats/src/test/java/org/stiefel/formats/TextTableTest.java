package org.stiefel.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

class TextTableTest extends FileFixture {
  private static final String CLEAN = "a,é,kind\n1.5,-2,rosé\n3,1065,red wine\n0.25,6,rosé\n";
  private static final Matrix NUMBERS = Matrix.ofRowMajor(3, 2, 1.5, -2, 3, 1065, 0.25, 6);

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "a,é,kind\r\n1.5,-2,rosé\r\n3,1065,red wine\r\n0.25,6,rosé",
        "a,é,kind\r1.5,-2,rosé\r3,1065,red wine\r0.25,6,rosé\r\032",
        "sep=;\na;é;kind\n1,5;-2;rosé\n3;1.065,0;red wine\n0,25;6;rosé\n",
        "a\té\tkind\n1.5\t-2\trosé\n3\t1 065\tred wine\n0.25\t6\trosé\n",
        "a|e\u0301|KIND\n1.5|\u22122|rosé\n3|1065\u00a0|red wine\n.25|+6.|rosé\n",
        "  a   é kind\n 1.5D+00  -2 rosé\n 3\t1065 \"red wine\"\n 2.5d-1 6 rosé \n",
        " \"a\" , \"é\",kind,\n"
            + "\"1.5\", -2 ,rosé,\n\n"
            + ",,,\n"
            + "3,\"1,065\",\"red wine\",\n"
            + "0.25,6,rosé,\n",
        "Wines,2024,\nby a lab,,\n\na,é,kind\n1.5,-2,rosé\n3,1065,red wine\n0.25,6,rosé\n",
        "# saved today\n# a,é,kind\n1.5,-2,rosé\n# a note\n3,1065,red wine\n0.25,6,rosé\n",
        "\"\",a,é,kind\n\"1\",1.5,-2,rosé\n\"2\",3,1065,red wine\n\"3\",0.25,6,rosé\n",
        "Unnamed: 0,a,é,kind\n0,1.5,-2,rosé\n1,3,1065,red wine\n2,0.25,6,rosé\n",
        "a é kind\n\"1\" 1.5 -2 rosé\n\"2\" 3 1065 \"red wine\"\n\"3\" 0.25 6 rosé\n",
        ",a,,é,kind\n,1.5,,-2,rosé\n,3,,1065,red wine\n,0.25,,6,rosé\n",
        "kind,a,é\nrosé,1.5,-2\nred wine,3,1065\nrosé,0.25,6\n"
      })
  void aTableAsPeopleSaveItIsTheCleanOne(String text) throws IOException {
    assertClean(file("t.csv", text));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "UTF-32BE,false",
    "windows-1252,false"
  })
  void encodingsAreRecognized(String charset, boolean marked) throws IOException {
    assertClean(
        file("t.csv", ((marked ? "\ufeff" : "") + CLEAN).getBytes(Charset.forName(charset))));
  }

  private static void assertClean(String file) {
    Table table = FORMATS.readTable(file, PLAIN.withLabel("Kind"));
    assertThat(table.columns()).containsExactly("a", "é");
    assertThat(table.toMatrix()).isEqualTo(NUMBERS);
    assertThat(labels(table)).containsExactly("rosé", "red wine", "rosé");
  }

  @Test
  void withoutAHeaderColumnsGoByPosition() throws IOException {
    String text = "1.5,-2,x\n3,1065,y\n0.25,6,x\n";
    Table table = FORMATS.readTable(file("t.csv", text), PLAIN.withLabel("3"));
    assertThat(table.hasHeader()).isFalse();
    assertThat(table.columns()).containsExactly("1", "2");
    assertThat(table.toMatrix()).isEqualTo(NUMBERS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5 -2\n3 1065\n0.25 6",
        "My data of 2024\n1.5 -2\n3 1065\n0.25 6",
        ",0,1\n0,1.5,-2\n1,3,1065\n2,0.25,6",
        "0,1\n1.5,-2.0\n3.0,1065.0\n0.25,6.0",
        "\"400\",\"410\"\n1.5,-2\n3,1065\n0.25,6",
        "city,x,y\nRome,1.5,-2\nOslo,3,1065\nBern,0.25,6",
        "\tx\ty\nrun 1\t1.5\t-2\nrun 2\t3\t1065\nrun 3\t0.25\t6",
        "0 1\n7 1.5 -2\n2 3 1065\n5 0.25 6",
        "400 410\n1 1.5 -2\n2 3 1065\n3 0.25 6",
        "# x y\n1.5 -2\n3 1065\n0.25 6"
      })
  void aMatrixLosesOnlyItsNames(String text) throws IOException {
    assertThat(matrix(file("m.txt", text))).isEqualTo(NUMBERS);
  }

  @Test
  void aDistanceMatrixKeepsItsFirstRow() throws IOException {
    assertThat(matrix(file("d.csv", "0,1,2\n1,0.0,1.5\n2,1.5,0.0")).rows()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "a,b/1,2/3,/5,6 ~ line 3, column 2 ('b') is empty",
        "a,b/1,NA/3,4/5,6 ~ line 2, column 2 ('b') is missing",
        "a,b/x,y/3,4/5,6 ~ line 2, column 1 ('a') holds 'x'",
        "1,2,oops/3,4,5/6,7,8 ~ line 1, column 3 holds 'oops'",
        "1,,2/3,,4 ~ line 1, column 2 is empty",
        "a,b/1,2/3,TRUE/5,6 ~ line 3, column 2 ('b') holds 'TRUE'",
        "a,b/1,2/3,2f/5,6 ~ '2f'",
        "a,b/1,2/3,0x1p3/5,6 ~ '0x1p3'",
        "a,b/1,2/3,1e999/5,6 ~ not a finite number",
        "a,b/1,2/3,4/5,6/7 ~ line 5 has 1 of 2 cells",
        "a,b/1,2,9/3,4/5,6 ~ line 2, column 3 holds '9'",
        "a,b,c/1.5,2,3,4/3.5,4,5,6 ~ has 3 names",
        "a,b/1,2/3,\"4 ~ never closes",
        "a;b/1,5;1.065/2,5;3 ~ unclear",
        "x/1,5/2,5/3,5 ~ decimal commas",
        "a,b ~ no rows"
      })
  void aFaultIsReportedWithItsPlace(String text, String mention) throws IOException {
    String file = file("t.csv", text.replace('/', '\n'));
    assertRefused(() -> FORMATS.readTable(file, PLAIN).toMatrix(), file + ": ", mention);
  }

  @Test
  void droppedRowsAreCountedAndLeaveGaps() throws IOException {
    String file = file("t.csv", "id,a,k\np,1,x\nq,NA,x\nr,3,\ns,4,#1\n");
    Table table =
        FORMATS.readTable(
            file, PLAIN.withLabel("k").withIgnored(List.of("ID")).withDropMissing(true));
    List<Long> positions = new ArrayList<>();
    table.forEach(batch -> positions.addAll(List.of(batch.position(0), batch.position(1))));
    assertThat(positions).containsExactly(0L, 3L);
    assertThat(labels(table)).containsExactly("x", "#1");
    assertThat(table.notices()).singleElement().asString().contains("2 of 4 rows", "line 3");
    assertRefused(
        () -> FORMATS.readTable(file, PLAIN.withDropMissing(true)).toMatrix(), "every row", "'id'");
  }

  @Test
  void unselectedColumnsNeedNotBeNumbers() throws IOException {
    Table table = FORMATS.readTable(file("t.csv", CLEAN), PLAIN);
    assertThat(table.select(List.of("é", "a")).toMatrix().rows(0, 1))
        .isEqualTo(Matrix.ofRowMajor(1, 2, -2, 1.5));
    assertRefused(() -> table.select(List.of("kinds")), "did you mean 'kind'");
  }

  @Test
  void repeatedNamesAreMadeDistinct() throws IOException {
    assertThat(FORMATS.readTable(file("t.csv", "a,b,a\n1,2,3\n"), PLAIN).columns())
        .containsExactly("a#1", "b", "a#3");
  }

  @Test
  void theFirstFractionSettlesTheDecimalMark() throws IOException {
    Matrix matrix = matrix(file("t.csv", "1;2\n".repeat(30_000) + "1.5;2\n"));
    assertThat(matrix.get(30_000, 0)).isEqualTo(1.5);
  }

  @Test
  void recordsMaySpanLinesAndBuffers() throws IOException {
    String text = "a,k\r\n" + "1.25,\"say \"\"hi\"\",\r\nthen\"\r\n".repeat(20_001);
    Table table = FORMATS.readTable(file("t.csv", text), PLAIN.withLabel("k"));
    assertThat(labels(table)).hasSize(20_001).containsOnly("say \"hi\",\r\nthen");
    String broken = file("b.csv", text + "x,y\r\n");
    assertRefused(() -> FORMATS.readTable(broken, PLAIN.withLabel("k")).toMatrix(), "line 40004,");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1\n2\n1\n",
        "y\n1\n2\n1",
        "1.0e+00\n2.0e+00\n1.0e+00",
        "\"\",x\n1,1\n2,2\n3,1",
        "1,\n2,\n1,",
        "\"x\"\n\"1\" 1\n\"2\" 2\n\"3\" 1\n",
        "\"x\"\n\"1\" \"1\"\n\"2\" \"2\"\n\"3\" \"1\"\n",
        "x\n1 1\n2 2\n3 1\n",
        "\"1\" 1\n\"2\" 2\n\"3\" 1\n",
        "\"x\"\n\"1\"\t1\n\"2\"\t2\n\"3\"\t1\n",
        ",0\n0,1\n1,2\n2,1\n",
        "id,kind\np,1\nq,2\nr,1\n"
      })
  void labelsMayBeAFileOfTheirOwn(String text) throws IOException {
    String numbers = file("x.csv", "1,2\n3,4\n5,6\n");
    assertThat(labels(FORMATS.readTable(numbers, file("y.txt", text), PLAIN)))
        .containsExactly("1", "2", "1");
  }

  @Test
  void aFileOfLabelsHasNoSecondColumn() throws IOException {
    String numbers = file("x.csv", "1,2\n3,4\n5,6\n");
    String names = file("y.csv", "a,5\nb,6\na,5\n");
    assertRefused(() -> FORMATS.readTable(numbers, names, PLAIN), "line 1 has 2 cells");
  }

  @ParameterizedTest
  @CsvSource({"True,False", "TRUE,FALSE", "true,false", "WAHR,FALSCH"})
  void trueAndFalseAreNumbersButStayLabels(String yes, String no) throws IOException {
    String rows = "Y,2.5,N\nN,3,N\nY,4,Y\n".replace("N", "\0").replace("Y", yes).replace("\0", no);
    for (String header : List.of("", "a,b,c\n", "True,False,c\n")) {
      Table table = FORMATS.readTable(file("t.csv", header + rows), PLAIN.withLabel("3"));
      assertThat(table.toMatrix()).isEqualTo(Matrix.ofRowMajor(3, 2, 1, 2.5, 0, 3, 1, 4));
      assertThat(labels(table)).containsExactly(no, no, yes);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "n ~ 7 8 9 10 11 ~ true",
        "Unnamed: 0 ~ 4 0 4 9 2 ~ true",
        "patient_id ~ 14 3 99 7 20 ~ true",
        "X ~ 1 2 5 6 9 ~ true",
        "patient_id ~ 14 14 99 99 20 ~ false",
        "acid ~ 14 3 99 7 20 ~ false",
        "n ~ 7 8 9 10 12 ~ false"
      })
  void aColumnThatNumbersTheRowsGetsANotice(String name, String cells, boolean told)
      throws IOException {
    String file = file("t.csv", "a," + name + "\n0.5," + cells.replace(" ", "\n0.5,"));
    Table table = FORMATS.readTable(file, PLAIN);
    table.toMatrix();
    assertThat(table.notices())
        .hasSize(told ? 1 : 0)
        .allMatch(notice -> notice.endsWith("--ignore '" + name + "'"));
    Table without = FORMATS.readTable(file, PLAIN.withIgnored(List.of(name)));
    without.toMatrix();
    assertThat(without.notices()).isEmpty();
  }

  @Test
  void labelsFollowTheirRows() throws IOException {
    String numbers = file("x.csv", "1,2\n3,NA\n5,6\n7,8\n");
    String names = file("y.txt", "class a\nclass b\nNA\nclass b\n");
    Table table = FORMATS.readTable(numbers, names, PLAIN.withDropMissing(true));
    assertThat(labels(table)).containsExactly("class a", "class b");
    assertThat(table.toMatrix()).isEqualTo(Matrix.ofRowMajor(2, 2, 1, 2, 7, 8));
    assertRefused(() -> FORMATS.readTable(numbers, names, PLAIN), "label 3 is missing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\na\n", "a\na\nb\nb\n", "y\n1\n1\n", "h\na\na\nb\nb\n"})
  void everyRowNeedsOneLabel(String text) throws IOException {
    String numbers = file("x.csv", "1,2\n3,4\n5,6\n");
    String names = file("y.txt", text);
    assertRefused(() -> FORMATS.readTable(numbers, names, PLAIN).toMatrix(), names, "3 rows");
  }
}
