package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stiefel.cli.command.Cli;
import org.stiefel.cli.process.Host;

class RefusalsTest extends CommandFixture {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          slove sep                                               | did you mean 'solve'
          solve                                                   | OBJECTIVE
          solve spe A=~/A.csv -k 1 -o ~/P.csv                     | did you mean 'sep'
          solve qaud(A) A=~/A.csv -k 1 -o ~/P.csv                 | did you mean 'quad'
          solve sep A=~/A.csv -k 1 --restart 3                    | did you mean '--restarts'
          solve sep A=~/A.csv -k 1 --solver nepv-logc             | did you mean 'nepv-locg'
          solve sep ~/A.csv -k 1                                  | NAME=VALUE
          solve sep A=~/gone.csv -k 1 -o ~/P.csv                  | gone.csv: no such file
          solve sep A=~/A.csv A=~/A.csv -k 1                      | given twice
          solve sep A=~/A.csv -k 5 -o ~/P.csv --history ~/h.csv   | 5
          solve sep A=~/A.csv -k two                              | 'two'
          solve sep A=~/A.csv -k 1 --tol NaN                      | tolerance
          solve sep A=~/A.csv -k 1 --max-time -1                  | --max-time
          solve sep A=~/A.csv -k 1 --certify maybe                | --certify
          solve sep A=~/A.csv -k 1 -o ~/P.doc                     | P.doc
          solve sep A=~/A.csv -k 1 -o ~/none/P.csv                | folder does not exist
          solve sep A=~/A.csv -k 1 -o ~/./A.csv                   | would overwrite the input
          solve sep A=~/A.csv -k 1 --history ~/A.csv              | would overwrite the input
          solve sep A=~/A.csv -k 1 -o ~/P.csv --history ~/P.csv   | would overwrite the output of -o
          solve sep A=~/A.csv -k 1 -o ~/P.csv --report ~/page.pdf | must end in .html
          solve sep A=~/A.csv -k 1 --plugins ~/none               | no such folder
          check qaud                                              | did you mean 'quad'
          list all                                                | too many
          fit lda ~/wine.csv                                      | did you mean 'olda'
          fit olda ~/wine.csv -o ~/model.json                     | --label
          fit olda ~/wine.csv --label cultivr                     | did you mean 'cultivar'
          fit olda ~/wine.csv --label cultivar -o ~/model.csv     | must end in .json
          fit olda ~/wine.csv --label cultivar --ridge -1         | ridge
          fit occa ~/wine.csv                                     | two tables
          fit occa ~/wine.csv ~/wine.csv --ignore nothing         | 'nothing'
          transform ~/A.csv ~/wine.csv -o ~/scores.csv            | A.csv
          transform ~/model.json ~/wine.csv -o ~/wine.csv         | would overwrite the input
          """)
  void badInputGetsOneMessageAndWritesNothing(String command, String words) throws IOException {
    String matrix = Files.readString(folder.resolve("A.csv"));
    run(command).refused(words);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("A.csv", "wine.csv");
    assertThat(folder.resolve("A.csv")).hasContent(matrix);
  }

  @Test
  void anInputIsProtectedUnderAnyName() throws IOException {
    Files.createSymbolicLink(folder.resolve("link.csv"), folder.resolve("A.csv"));
    run("solve sep A=~/A.csv -k 1 -o ~/link.csv").refused("would overwrite the input");
    write("all.npz", "");
    run("solve sep A=~/all.npz:A -k 1 -o ~/all.npz").refused("would overwrite the input");
  }

  @Test
  void noCommandShowsTheUsage() {
    Run run = run("");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("Usage", "solve");
  }

  @Test
  void outputThatIsLostIsAnError() {
    PrintWriter closed = new PrintWriter(Writer.nullWriter());
    closed.close();
    StringWriter err = new StringWriter();
    Host host = new Host(closed, new PrintWriter(err), false, List.of(), interrupts);
    assertThat(Cli.run(host, "list")).isEqualTo(2);
    assertThat(err.toString()).contains("standard output cannot be written");
  }

  @Test
  void aBugIsCalledOne() {
    interrupts =
        action -> {
          throw new IllegalStateException("unforeseen");
        };
    Run run = run("solve sep A=~/A.csv -k 1");
    assertThat(run.status()).isEqualTo(70);
    assertThat(run.err()).contains("this is a bug", "unforeseen", "\tat ");
  }
}
