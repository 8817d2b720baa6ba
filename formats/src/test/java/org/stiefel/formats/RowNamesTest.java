package org.stiefel.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stiefel.data.Table;
import org.stiefel.data.TableOptions;

class RowNamesTest extends FileFixture {
  /** A table of three rows with these names, whose file of labels has x, y, z beside the others. */
  private Table labelled(String corner, String names, String others, TableOptions options)
      throws IOException {
    String table = (corner + ",a\n%s,1.5\n%s,2.5\n%s,3.5\n").formatted((Object[]) names.split(" "));
    String labels = ",k\n%s,x\n%s,y\n%s,z\n".formatted((Object[]) others.split(" "));
    return FORMATS.readTable(file("t.csv", table), file("y.csv", labels), options);
  }

  @ParameterizedTest
  @CsvSource({
    "p q r, p q r, x y z, ",
    "p p r, p p r, x y z, ",
    "0 1 2, 1 2 3, x y z, ",
    "7.0 5.0 2.0, 2 7 5, y z x, matched by name",
    "2024-01-01 2024-01-02 b, 2024-01-01T00:00:00 2024-01-02T00:00:00 b, x y z, ",
    "p q r, r p q, y z x, matched by name",
    "2 0 1, 0 1 2, z x y, matched by name",
    "0 5 9, 9 5 0, z y x, matched by name",
    "0 5 9, 0 1 2, x y z, paired by position",
    "p q r, 1 2 3, x y z, paired by position"
  })
  void labelsFindTheirRows(String names, String others, String expected, String notice)
      throws IOException {
    Table table = labelled("", names, others, PLAIN);
    assertThat(labels(table)).containsExactly(expected.split(" "));
    assertThat(table.notices())
        .filteredOn(text -> !text.contains("has no name"))
        .hasSize(notice == null ? 0 : 1)
        .allMatch(text -> text.contains(notice));
  }

  @ParameterizedTest
  @CsvSource({"p q r, p q s, 's'", "p p r, p r p, repeats 'p'", "2 0 1, 1 2 3, '0'"})
  void namesThatCannotBeMatchedAreRefusedUnlessIgnored(String names, String others, String mention)
      throws IOException {
    Table table = labelled("", names, others, PLAIN);
    assertRefused(table::toMatrix, mention, "--ignore row.names");
    assertThat(labels(labelled("", names, others, PLAIN.withIgnored(List.of("row.names")))))
        .containsExactly("x", "y", "z");
  }

  @Test
  void theFreshNumbersOfABareVectorUndoNoShuffle() throws IOException {
    String table = file("t.csv", ",a\n3,1.5\n1,2.5\n2,3.5\n");
    Table labelled = FORMATS.readTable(table, file("y.csv", ",x\n1,p\n2,q\n3,r\n"), PLAIN);
    assertThat(labels(labelled)).containsExactly("p", "q", "r");
    assertThat(labelled.notices()).anyMatch(notice -> notice.contains("paired by position"));
  }

  @ParameterizedTest
  @CsvSource({"NA q r, r NA q", "7 q r, r 7 q", "17 5 9, 9 17 5"})
  void anIgnoredKeyOrdersRowsWhateverItIsCalled(String names, String others) throws IOException {
    TableOptions options = PLAIN.withIgnored(List.of("country"));
    assertThat(labels(labelled("country", names, others, options))).containsExactly("y", "z", "x");
  }

  @Test
  void aHeaderThatMayStandInForABlankLabelIsPointedOut() throws IOException {
    String table = file("t.csv", "a\n1.5\n2.5\n0.5\n4.5\n3.5\n");
    Table labelled = FORMATS.readTable(table, file("y.csv", "kind\np\np\n\nq\nq\n"), PLAIN);
    assertThat(labelled.notices()).singleElement().asString().contains("'kind'", "one short");
  }

  @Test
  void anIdOrdersRowsButRefusesNone() throws IOException {
    TableOptions options = PLAIN.withIgnored(List.of("id"));
    assertThat(labels(labelled("id", "p q r", "r p q", options))).containsExactly("y", "z", "x");
    assertThat(labels(labelled("id", "p q r", "u v w", options))).containsExactly("x", "y", "z");
    assertThat(labels(labelled("id", "3 1 2", "1 2 3", options))).containsExactly("x", "y", "z");
  }

  @Test
  void namesOutlastSelectionAndDroppedRowsButAreNotWritten() throws IOException {
    String file = file("t.csv", ",a,b\np,1,2\nq,3,\nr,5,6\n");
    Table table = FORMATS.readTable(file, PLAIN.withDropMissing(true)).select(List.of("b"));
    List<String> names = new ArrayList<>();
    table.forEach(batch -> names.addAll(batch.rowNames()));
    assertThat(names).containsExactly("p", "r");
    Path copy = folder.resolve("copy.csv");
    FORMATS.write(table, copy);
    assertThat(copy).hasContent("b\n2.0\n6.0\n");
  }

  @Test
  void labelsAloneCanBeWritten() throws IOException {
    Path copy = folder.resolve("copy.csv");
    FORMATS.write(labelled("", "p q r", "p q r", PLAIN).select(List.of()), copy);
    assertThat(copy).hasContent("label\nx\ny\nz\n");
  }
}
