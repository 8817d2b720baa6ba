package org.stiefel.formats;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.data.Table;

class FirstRowTest extends FileFixture {
  @Test
  void numbersAboveTrueAndFalseAreAHeader() throws IOException {
    Table table =
        FORMATS.readTable(file("t.csv", "0,1,2\nFalse,False,True\nTrue,False,False\n"), PLAIN);
    assertThat(table.toMatrix().toRowMajor()).containsExactly(0, 0, 1, 1, 0, 0);
  }

  private static final int ROWS = 20;

  private final Random random = new Random(1);

  private static String rows(int rows, int columns, Supplier<String> cell) {
    return Stream.generate(() -> Stream.generate(cell).limit(columns).collect(joining(",")))
        .limit(rows)
        .collect(joining("\n", "", "\n"));
  }

  private String fraction() {
    return String.format(Locale.ROOT, "%.3f", random.nextGaussian());
  }

  private String under(String first) throws IOException {
    return file("t.csv", first + "\n" + rows(ROWS, first.split(",", -1).length, this::fraction));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "400,402,404,0",
        "2001,2002,2003",
        "0,1,2,0",
        "1,2,3,4,5,6,7,8",
        "400.1,401.7,403.2,404.9,406.3,408.0,409.6,411.1"
      })
  void numbersInOrderAndUnlikeTheRestAreAHeader(String first) throws IOException {
    Table table = FORMATS.readTable(under(first), PLAIN);
    assertThat(table.toMatrix().rows()).isEqualTo(ROWS);
    assertThat(table.notices()).anyMatch(notice -> notice.contains("--no-header"));
    Table told = FORMATS.readTable(under(first), PLAIN.withHeader(false));
    assertThat(told.toMatrix().rows()).isEqualTo(ROWS + 1);
    assertThat(told.notices()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"7157,1956,672", "1,2,3", "400,402", "0"})
  void oneSignAloneIsANotice(String first) throws IOException {
    Table table = FORMATS.readTable(under(first), PLAIN);
    assertThat(table.toMatrix().rows()).isEqualTo(ROWS + 1);
    assertThat(table.notices()).singleElement().asString().contains("line 1", "--header");
    Table told = FORMATS.readTable(under(first), PLAIN.withHeader(true));
    assertThat(told.columns()).containsExactly(first.split(",", -1));
    assertThat(told.toMatrix().rows()).isEqualTo(ROWS);
    assertThat(told.notices()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"2019,2020", "1990,2000,2005", "2019,2019,2020,2020", "9e6,9e6,8e6"})
  void yearsAndRepeatedNamesAboveAmountsAreANotice(String first) throws IOException {
    String amounts = rows(ROWS, first.split(",", -1).length, () -> "" + random.nextInt(9000));
    assertThat(FORMATS.readTable(file("t.csv", first + "\n" + amounts), PLAIN).notices())
        .singleElement()
        .asString()
        .contains("--header");
  }

  @Test
  void ordinaryTablesKeepTheirFirstRowAndSeldomGetANotice() throws IOException {
    List<Supplier<String>> kinds =
        List.of(
            this::fraction,
            () -> "" + random.nextInt(5),
            () -> "" + (int) Math.exp(3 + 1.5 * random.nextGaussian()));
    int notices = 0;
    for (int trial = 0; trial < 300; trial++) {
      String text = rows(6 + trial % 20, 1 + trial % 7, kinds.get(trial % 3));
      Table table = FORMATS.readTable(file("t.csv", text), PLAIN);
      assertThat(table.hasHeader()).isFalse();
      notices += table.notices().size();
    }
    assertThat(notices).isLessThanOrEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,b", "Title\na,b", "# a,b", "# 400,402", "# a note\n400,402"})
  void aPromisedHeaderCostsNoRow(String top) throws IOException {
    String file = file("t.csv", top + "\n" + rows(ROWS, 2, this::fraction));
    assertThat(FORMATS.readTable(file, PLAIN.withHeader(true)).toMatrix().rows()).isEqualTo(ROWS);
  }

  @Test
  void wordsAreAFaultWhereNoHeaderWasPromised() throws IOException {
    String file = under("a,b");
    assertRefused(
        () -> FORMATS.readTable(file, PLAIN.withHeader(false)).toMatrix(), "line 1", "'a'");
  }

  @Test
  void pandasHeadsAColumnOfLabelsWithZero() throws IOException {
    String labels = file("y.csv", "0\n" + "1\n0\n".repeat(ROWS / 2));
    assertThat(labels(FORMATS.readTable(under("0,1,2"), labels, PLAIN)))
        .hasSize(ROWS)
        .startsWith("1", "0");
  }

  @Test
  void aMatrixNeitherLosesNorGainsARowInSilence() throws IOException {
    List<String> notices = new ArrayList<>();
    assertThat(FORMATS.read(under("400,402,404"), notices::add).rows()).isEqualTo(ROWS);
    assertThat(FORMATS.read(under("1,2,3"), notices::add).rows()).isEqualTo(ROWS + 1);
    String square = file("s.csv", "0,1,2,3\n" + rows(3, 4, this::fraction));
    assertThat(FORMATS.read(square, notices::add).rows()).isEqualTo(4);
    assertThat(notices).hasSize(3).allMatch(notice -> notice.contains("line 1"));
    FORMATS.read(file("d.csv", "0,1,2\n1,0,1\n2,1,0\n"), notices::add);
    assertThat(notices).hasSize(3);
  }
}
