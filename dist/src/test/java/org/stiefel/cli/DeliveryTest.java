package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.cli.command.Cli;
import org.stiefel.cli.process.Host;

/** Outputs that fail only after the work is done. */
class DeliveryTest extends CommandFixture {
  private static final String SOLVE = "solve sep A=~/A.csv -k 2";

  /** Puts folders in these files' places when the solve begins, which is after their check. */
  private void obstruct(String... names) {
    interrupts = action -> List.of(names).forEach(name -> folder.resolve(name).toFile().mkdir());
  }

  @ParameterizedTest
  @ValueSource(strings = {"P.csv", "h.csv", "r.html"})
  void theSummaryAndTheOtherFilesSurvive(String lost) {
    obstruct(lost);
    Run run = run(SOLVE + " -o ~/P.csv --history ~/h.csv --report ~/r.html --json");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.number("objective")).isCloseTo(8, within(1e-8));
    assertThat(run.err()).startsWith("stiefel: ").contains(lost).hasLineCount(1);
    for (String name : List.of("P.csv", "h.csv", "r.html")) {
      assertThat(Files.isRegularFile(folder.resolve(name))).isEqualTo(!name.equals(lost));
    }
  }

  @Test
  void theTextShowsAPointThatWasNotSaved() {
    obstruct("P.csv");
    assertThat(run(SOLVE + " -o ~/P.csv").out()).contains("converged", "not saved as", "0.000000");
  }

  @Test
  void aFitNamesEachFailure() {
    obstruct("m.json", "h.csv");
    Run run =
        run(
            "fit olda ~/wine.csv --label cultivar -k 2 -o ~/m.json --history ~/h.csv --report"
                + " ~/r.html");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).contains("converged", "Not saved as");
    assertThat(run.err()).contains("m.json", "h.csv").hasLineCount(2);
    assertThat(folder.resolve("r.html")).isNotEmptyFile();
  }

  @Test
  void aSummaryThatStandardOutputRefusesGoesToStandardError() throws IOException {
    Writer closed = Writer.nullWriter();
    closed.close();
    StringWriter err = new StringWriter();
    Host host =
        new Host(new PrintWriter(closed), new PrintWriter(err), false, List.of(), interrupts);
    assertThat(Cli.run(host, arguments(SOLVE))).isEqualTo(2);
    assertThat(err.toString()).contains("converged", "standard output cannot be written");
  }
}
