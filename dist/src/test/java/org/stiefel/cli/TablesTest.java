package org.stiefel.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TablesTest extends CommandFixture {
  /** More than one batch. */
  private static final int ROWS = 10_000;

  private static final String OCCA = "fit occa ~/x.csv ~/y.csv -k 1 --json ";

  private void write(String name, String header, IntStream samples, IntFunction<String> row)
      throws IOException {
    write(name, samples.mapToObj(row).collect(joining("\n", header + "\n", "\n")));
  }

  private static int value(int sample) {
    return sample * sample % 101;
  }

  @Test
  void tablesThatPartLateAreMatchedByNameAroundDroppedRows() throws IOException {
    write(
        "x.csv", ",a", IntStream.range(0, ROWS), i -> "s" + i + "," + (i == 9500 ? "" : value(i)));
    IntStream order = IntStream.range(0, ROWS).map(i -> i < 9000 ? i : 18_999 - i);
    write("y.csv", ",b", order, i -> "s" + i + "," + (i == 9999 ? "NA" : 2 * value(i)));
    Run fit = run(OCCA + "--drop-missing").succeeded();
    assertThat(fit.number("objective")).isCloseTo(1, within(1e-12));
    assertThat(fit.json()).containsEntry("/samples", "9998");
    assertThat(fit.out()).contains("matched by name");
  }

  @Test
  void rowsThatChangedPlacesWithDroppedOnesAreKept() throws IOException {
    write("x.csv", ",a\np,1\nq,\nr,3\ns,4\nt,7\n");
    write("y.csv", ",b\np,2\nr,6\nq,\ns,8\nt,14\n");
    assertThat(run(OCCA + "--drop-missing").succeeded().json()).containsEntry("/samples", "4");
  }

  @Test
  void namesThatDifferAreRefusedAndNamesOnOneSideAreRemarkedOn() throws IOException {
    write("x.csv", ",a\np,1\nq,2\nr,4\n");
    write("y.csv", ",b\np,2\nq,4\n");
    run(OCCA).refused("3 rows");
    write("y.csv", ",b\np,2\nq,4\nz,8\n");
    run(OCCA).refused("'r'", "'z'", "--ignore row.names");
    assertThat(run(OCCA + "--ignore row.names").succeeded().number("objective"))
        .isCloseTo(1, within(1e-12));
    write("y.csv", "b\n2\n4\n8\n");
    assertThat(run(OCCA).succeeded().out()).contains("paired by position");
  }

  @Test
  void theHeaderOptionsHoldForBothTables() throws IOException {
    write("x.csv", "3\n1\n2\n4\n");
    write("y.csv", "1\n2\n4\n8\n");
    assertThat(run(OCCA + "--header").succeeded().number("objective")).isCloseTo(1, within(1e-12));
    assertThat(run(OCCA + "--no-header").succeeded().json()).containsEntry("/samples", "4");
    run(OCCA + "--header --no-header").refused("--no-header");
  }

  @Test
  void transformCarriesRowNamesOnRequest() throws IOException {
    write("x.csv", ",a\np,1\n\"q, r\",2\ns,6\n");
    write("y.csv", "b\n2\n4\n12\n");
    run(OCCA + "-o ~/m.json").succeeded();
    run("transform ~/m.json ~/x.csv -o ~/s.csv");
    assertThat(Files.readString(folder.resolve("s.csv"))).matches("-?2.0\n-?1.0\n-?3.0\n");
    run("transform ~/m.json ~/x.csv --row-names -o ~/s.csv");
    assertThat(Files.readString(folder.resolve("s.csv")))
        .matches("\"\",score1\np,-?2.0\n\"q, r\",-?1.0\ns,-?3.0\n");
    write("z.csv", "a\n1\nNA\n6\n");
    run("transform ~/m.json ~/z.csv --row-names --drop-missing -o ~/s.csv");
    assertThat(Files.readString(folder.resolve("s.csv")))
        .matches("\"\",score1\n1,-?2.0\n3,-?3.0\n");
    run("transform ~/m.json ~/x.csv --row-names -o ~/s.npy").refused("--row-names", "text");
  }

  @Test
  void theReportHasEachSampleOfATriangleOrAVector() throws IOException {
    for (String distances : new String[] {"1\n3 2\n7 6 4\n", "1\n3\n7\n2\n6\n4\n"}) {
      write("d.txt", distances);
      Run fit = run("fit umds ~/d.txt -k 1 --json --report ~/page.html").succeeded();
      // The points 0, 1, 3 and 7 have the sum of squares 28.75.
      assertThat(fit.number("objective")).isCloseTo(28.75 * 28.75, within(1e-8));
      assertThat(Files.readAllLines(folder.resolve("page.html")))
          .filteredOn(
              line -> line.startsWith("<circle class='c0") && line.matches(".*<title>\\d.*"))
          .hasSize(4);
    }
  }

  @Test
  void solveSaysWhenARowWasTakenForAHeader() throws IOException {
    write("d.csv", "0,1\n3.0,0.0\n0.0,4.0\n");
    Run solve = run("solve lin(D) D=~/d.csv --json");
    assertThat(solve.number("objective")).isCloseTo(7, within(1e-9));
    assertThat(solve.err()).contains("notice", "header");
  }
}
