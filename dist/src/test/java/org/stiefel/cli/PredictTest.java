package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.stiefel.matrix.Matrix;

class PredictTest extends CommandFixture {
  private static final String WINE_FIT = "fit olda ~/wine.csv --label cultivar --metric total ";

  private List<String> lines(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name));
  }

  /** Classical LDA is known to give every wine its own cultivar. */
  @Test
  void everyWineGetsItsCultivar() throws IOException {
    run(WINE_FIT + "-o ~/model.json").succeeded();
    Run run = run("predict ~/model.json ~/wine.csv --label cultivar -o ~/classes.csv").succeeded();
    assertThat(run.out())
        .startsWith("accuracy 1.0000 on 178 samples")
        .containsPattern(" 0 +71 +0\n");
    List<String> truth =
        lines("wine.csv").stream().skip(1).map(row -> row.replaceAll(".*,", "")).toList();
    assertThat(lines("classes.csv")).isEqualTo(truth);

    Run blind = run("predict ~/model.json ~/wine.csv -o ~/classes.npy --json").succeeded();
    assertThat(blind.json()).containsEntry("/score", "null");
    assertThat(read("classes.npy").toRowMajor())
        .isEqualTo(truth.stream().mapToDouble(Double::parseDouble).toArray());
    assertThat(run("predict ~/model.json ~/wine.csv --labels ~/classes.csv --json").json())
        .containsEntry("/score", "1.0")
        .containsEntry("/confusion/2/2", "48");
  }

  /** Left out one at a time, 176 of the 178 wines get their cultivar from classical LDA. */
  @Test
  void crossValidationReachesTheSummaryAndTheReport() {
    Run run = run(WINE_FIT + "--cv 178 --json --report ~/page.html").succeeded();
    assertThat(run.number("validation/score")).isEqualTo(176 / 178.0);
    assertThat(run.json())
        .containsEntry("/validation/measure", "accuracy")
        .containsEntry("/validation/folds", "178");
    assertThat(folder.resolve("page.html"))
        .content()
        .contains("Cross-validation", "accuracy 0.9888", "class='confusion'");
    assertThat(run(WINE_FIT + "--cv 5").succeeded().out())
        .containsPattern("validation +accuracy 0.9\\d+ in 5 folds");
    assertThat(run(WINE_FIT + "--json").json()).containsEntry("/validation", "null");
  }

  @Test
  void theTotalCovarianceMakesAGoodClassifierOfDigits() throws IOException {
    Files.copy(WINE.resolveSibling("digits.csv"), folder.resolve("digits.csv"));
    String fit = "fit olda ~/digits.csv --label digit --cv 5 --json";
    assertThat(run(fit + " --metric total").succeeded().number("validation/score"))
        .isGreaterThan(0.94);
    assertThat(run(fit).succeeded().out()).contains("use --metric total");
  }

  @Test
  void anUnfinishedValidationFallsShortButSavesTheModel() throws IOException {
    write("t.csv", "x,c\n1.5,a\n2.1,a\n0.7,a\n9,b\n");
    Run run = run("fit olda ~/t.csv --label c --cv 2 -o ~/model.json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("no cross-validation");
    run("predict ~/model.json ~/t.csv -o ~/classes.npy").refused("class 'a'", ".csv");
  }

  @Test
  void targetsArePredictedAndMatchedByName() throws IOException {
    write("x.csv", ",a,b\np,1,4\nq,2,-1\nr,3,3\ns,4,0\n");
    write("y.csv", ",u,v\np,14,1\nq,9,2\nr,13,3\ns,10,4\n");
    write("truth.csv", ",v,u\ns,4,10\nr,3,13\nq,2,9\np,1,15\n");
    run("fit olsr ~/x.csv ~/y.csv -o ~/model.json").succeeded();
    Run run = run("predict ~/model.json ~/x.csv ~/truth.csv -o ~/out.csv --row-names --json");
    assertThat(run.succeeded().number("score")).isCloseTo(1 - 1 / (22.75 + 5), within(1e-9));
    assertThat(lines("out.csv").get(0)).endsWith(",u,v");
    assertThat(lines("out.csv").get(4)).startsWith("s,");
    assertThat(read("out.csv").minus(Matrix.ofRowMajor(4, 2, 14, 1, 9, 2, 13, 3, 10, 4)).norm())
        .isLessThan(1e-9);
  }

  @Test
  void aModelKnowsItsOwnHeaderOfNumbersAndEitherSpellingOfTrue() throws IOException {
    write("x.csv", "55,57\n46,63\n18,84\n29,70\n90,12\n81,33\n77,41\n");
    write("y.csv", "True\nTrue\nTrue\nFalse\nFalse\nFalse\n");
    write("truth.csv", "TRUE\nTRUE\nTRUE\nFALSE\nFALSE\nFALSE\n");
    run("fit olda ~/x.csv --labels ~/y.csv --header -o ~/model.json").succeeded();
    run("predict ~/model.json ~/x.csv -o ~/classes.csv").succeeded();
    assertThat(lines("classes.csv")).isEqualTo(lines("y.csv"));
    assertThat(run("predict ~/model.json ~/x.csv --labels ~/truth.csv --json").number("score"))
        .isEqualTo(1);
  }

  @Test
  void targetsWithoutAHeaderMustStandAlone() throws IOException {
    write("x.csv", "1.5,4\n2.5,-1\n3.5,3\n4.25,0\n");
    write("y.csv", "1.5\n2.5\n3.5\n4.25\n");
    run("fit olsr ~/x.csv ~/y.csv -o ~/model.json").succeeded();
    run("predict ~/model.json ~/x.csv ~/x.csv").refused("2 columns", "1 targets");
  }

  @Test
  void aModelThatCannotPredictSaysWhy() throws IOException {
    write(
        "old.json",
        """
        {"format": "stiefel-model", "version": 1, "method": "olda", "objective": 2, "ridge": 0,
         "classes": ["a", "b"], "views": [{"columns": ["ash"], "header": true, "mean": [2],
         "scale": [1], "loadings": [[1]]}]}
        """);
    run("transform ~/old.json ~/wine.csv -o ~/scores.csv").succeeded();
    run("predict ~/old.json ~/wine.csv -o ~/classes.csv").refused("0.1.0", "fitted again");
    run("fit occa ~/wine.csv ~/wine.csv -k 1 -o ~/model.json");
    run("predict ~/model.json ~/wine.csv -o ~/classes.csv").refused("occa", "transform");
    assertThat(folder.resolve("classes.csv")).doesNotExist();
  }

  @Test
  void refusesWhatItCannotDo() {
    run(WINE_FIT + "-o ~/model.json").succeeded();
    run("predict ~/model.json ~/wine.csv").refused("-o FILE");
    run("predict ~/model.json ~/wine.csv ~/wine.csv").refused("--labels");
    run("predict ~/model.json ~/wine.csv -o ~/wine.csv").refused("overwrite");
    run("fit olda ~/wine.csv --label cultivar --metric between").refused("total", "within");
    run(WINE_FIT + "--cv 1").refused("at least 2");
  }
}
