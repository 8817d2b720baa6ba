package org.stiefel.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.stiefel.matrix.Matrix;

class FitTest extends CommandFixture {
  /** By Newton's method on the sum of the top eigenvalues of A − ρB, in NumPy. */
  private static final double WINE_RATIO = 8.5879182994;

  private static final String WINE_FIT = "fit olda ~/wine.csv --label cultivar -k 2 ";

  @Test
  void aPersonCanReadTheWineFit() {
    assertThat(run(WINE_FIT).succeeded().out())
        .contains("converged", "global", "178 samples, 13 columns, 3 classes", "score 2")
        .containsPattern("objective +" + Double.toString(WINE_RATIO).substring(0, 8))
        .containsPattern("flavanoids +-?0\\.\\d{4} +-?0\\.\\d{4}\n");
  }

  @Test
  void theSummaryAndTheReportNameTheKeptColumns() throws IOException {
    String fit = WINE_FIT + "--standardize --row-penalty 2 --cv 3 ";
    assertThat(run(fit + "--report ~/page.html").succeeded().out())
        .containsPattern("kept +7 of 13 columns: malic_acid, ")
        .contains("accuracy");
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("7 of 13 columns: malic_acid, ");
    assertThat(run(fit + "--json").succeeded().json())
        .containsEntry("/kept/6", "proline")
        .containsEntry("/zeroRows", "6")
        .containsEntry("/zeroEntries", "12");
  }

  @Test
  void theScoresOfTheSavedModelHaveTheBestRatio() {
    Run fit = run(WINE_FIT + "-o ~/model.json --json").succeeded();
    assertThat(fit.json()).containsEntry("/method", "olda").containsEntry("/samples", "178");
    run("transform ~/model.json ~/wine.csv -o ~/scores.csv").succeeded();

    Matrix scores = read("scores.csv");
    int[] classStarts = {0, 59, 130, 178};
    double between = 0;
    for (int c = 0; c < 3; c++) {
      Matrix members = scores.rows(classStarts[c], classStarts[c + 1]);
      Matrix sum = members.transposeTimes(Matrix.of(members.rows(), 1, (i, j) -> 1));
      between += sum.dot(sum) / members.rows();
    }
    assertThat(between / (scores.dot(scores) - between)).isCloseTo(WINE_RATIO, within(1e-7));
  }

  @Test
  void scoresCarryAHeaderOnlyWithLabels() throws IOException {
    run(WINE_FIT + "-o ~/model.json").succeeded();
    run("transform ~/model.json ~/wine.csv -o ~/bare.csv").succeeded();
    run("transform ~/model.json ~/wine.csv --label cultivar -o ~/named.csv").succeeded();
    assertThat(Files.readAllLines(folder.resolve("bare.csv"))).hasSize(178);
    assertThat(Files.readAllLines(folder.resolve("named.csv")))
        .hasSize(179)
        .startsWith("score1,score2,label");
    run("transform ~/model.json ~/wine.csv --view 2 -o ~/other.csv").refused("--view", "1 view");
  }

  @Test
  void gapsAndTextHaveWaysOn() throws IOException {
    write("t.csv", "id,x,y,c\np,1,0,a\nq,2,1,a\nr,,5,a\ns,7,1,b\nt,9,0,b\nu,8,3,b\n");
    String fit = "fit olda ~/t.csv --label c --json ";
    run(fit + "--drop-missing").refused("id", "--ignore");
    run(fit + "--ignore id").refused("x", "--drop-missing");
    assertThat(run(fit + "--ignore id --drop-missing").succeeded().json())
        .containsEntry("/samples", "5")
        .containsKey("/notices/0");
  }

  @Test
  void eachViewOfOccaIsTransformed() throws IOException {
    write("x.csv", "id,a,b\np,1,4\nq,2,-1\nr,3,3\ns,4,0\nt,6,1\n");
    write("y.csv", "c,d\n2,1\n4,7\n6,-2\n8,2\n12,0\n");
    Run fit = run("fit occa ~/x.csv ~/y.csv --ignore id -k 1 -o ~/m.json --json").succeeded();
    assertThat(fit.number("objective")).isCloseTo(1, within(1e-9));
    run("transform ~/m.json ~/x.csv -o ~/u.npy").succeeded();
    run("transform ~/m.json ~/y.csv --view 2 -o ~/v.npy").succeeded();
    assertThat(read("u.npy").times(2).minus(read("v.npy")).norm()).isLessThan(1e-5);
  }

  @Test
  void olsrTakesLabelsOrTargets() throws IOException {
    assertThat(run("fit olsr ~/wine.csv --label cultivar --standardize --json").succeeded().json())
        .containsEntry("/method", "olsr")
        .containsKey("/classes/2");
    write("x.csv", "a,b\n1,4\n2,-1\n3,3\n4,0\n6,1\n");
    write("y.csv", "y\n4\n-1\n3\n0\n1\n");
    assertThat(run("fit olsr ~/x.csv ~/y.csv").succeeded().out())
        .containsPattern("b +-?1\\.0000\n");
  }

  @Test
  void umdsPutsPointsOfALineBackOnIt() throws IOException {
    write("d.csv", "0,1,3\n1,0,2\n3,2,0\n");
    run("fit umds ~/d.csv -k 1 -o ~/e.csv --report ~/page.html").succeeded();
    Matrix centred = Matrix.ofRowMajor(3, 1, -4, -1, 5);
    assertThat(Math.abs(read("e.csv").dot(centred))).isCloseTo(centred.norm(), within(1e-8));
    assertThat(folder.resolve("page.html")).content().contains("Embedding");
  }

  @Test
  void anInterruptDuringReadingWritesNothing() {
    interrupts = Runnable::run;
    Run run = run(WINE_FIT + "-o ~/model.json");
    assertThat(run.status()).isEqualTo(130);
    assertThat(folder.resolve("model.json")).doesNotExist();
  }

  @Test
  void theReportIsSelfContainedAndHasEverySample() throws IOException {
    run(WINE_FIT + "--report ~/page.html").succeeded();
    String page = Files.readString(folder.resolve("page.html"));
    assertThat(page)
        .contains("converged", "flavanoids", "<polyline")
        .doesNotContain("<script", "src=", "href=", "url(", "NaN");
    List<Long> dotsByColour =
        IntStream.range(0, 3)
            .mapToObj(c -> page.lines().filter(line -> isSample(line, c)).count())
            .toList();
    assertThat(dotsByColour).containsExactly(59L, 71L, 48L);
  }

  private static boolean isSample(String line, int colour) {
    return line.startsWith("<circle class='c" + colour) && line.contains("sample ");
  }

  @Test
  void theReportSamplesLargeTablesAndManyClasses() throws IOException {
    write(
        "big.csv",
        IntStream.range(0, 5000)
            .mapToObj(i -> "%d,%d,k%d".formatted(i % 12 * 9 + i % 7, i % 11, i % 12))
            .collect(joining("\n", "x,y,c\n", "\n")));
    run("fit olda ~/big.csv --label c -k 1 --report ~/page.html").succeeded();
    assertThat(folder.resolve("page.html"))
        .content()
        .contains("a random 3000 of 5,000 samples", "other classes");
  }

  @Test
  void usersTextStaysText() throws IOException {
    write("t.csv", "<b>x</b>,y%s\033[2J,c\n1,0,<i>'&\n2,1,<i>'&\n7,1,b\n9,0,b\n8,3,b\n");
    Run run = run("fit olda ~/t.csv --label c --report ~/page.html").succeeded();
    assertThat(run.out()).contains("<b>x</b>").doesNotContain("\033");
    assertThat(folder.resolve("page.html"))
        .content()
        .contains("&lt;b&gt;x&lt;/b&gt;", "&lt;i&gt;&#39;&amp;", "y%s")
        .doesNotContain("<b>", "<i>'");
  }
}
