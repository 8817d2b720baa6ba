package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stiefel.matrix.Matrix;

class SolveTest extends CommandFixture {
  @Test
  void writesThePointTheHistoryAndOneJsonObject() throws IOException {
    Run run = run("solve sep A=~/A.csv -k 2 -o ~/P.npy --history ~/h.csv --json").succeeded();

    assertThat(run.json())
        .containsEntry("/status", "converged")
        .containsEntry("/optimality", "global")
        .containsEntry("/guarantee/holds", "true")
        .containsKeys("/solver", "/guarantee/reason", "/optimalityReason", "/bound", "/runs")
        .containsKeys("/runsAtBest", "/blockProducts", "/seconds");
    assertThat(run.number("residual")).isLessThan(1e-8);
    assertThat(run.number("eigenvalues/0")).isCloseTo(5, within(1e-9));
    Matrix p = read("P.npy");
    assertThat(p.transposeTimes(p).minus(Matrix.identity(2)).norm()).isLessThan(1e-12);
    assertThat(p.dot(read("A.csv").times(p))).isCloseTo(8, within(1e-9));

    List<String> history = Files.readAllLines(folder.resolve("h.csv"));
    assertThat(history.get(0)).startsWith("iteration,objective,residual");
    assertThat(history).hasSize((int) run.number("iterations") + 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          quad(A) A=~/A.csv -k 1                                 | 5
          -quad(A) A=~/A.csv -k 1                                | 1
          c*quad(A) A=~/A.csv c=-2.5e-1 -k 1                     | 0.25
          sep A=~/A.csv -k 3 --minimize                          | 3
          sep A=~/A.csv -k 2 --metric ~/M.csv                    | 4
          sep A=~/A.csv -k 2 --solver npdo-locg --threads 1      | 8
          sep A=~/A.csv -k 2 --restarts 3 --certify never        | 8
          trcp A1=~/A.csv A2=~/A.csv phi=logsumexp -k 1 --seed 4 | 5.69314718056
          """)
  void reachesTheKnownOptimum(String arguments, double optimum) throws IOException {
    write("M.csv", "2,0,0,0\n0,2,0,0\n0,0,2,0\n0,0,0,2\n");
    Run run = run("solve " + arguments + " --json").succeeded();
    assertThat(run.number("objective")).isCloseTo(optimum, within(1e-8));
  }

  @Test
  void tellsAPersonTheVerdict() {
    assertThat(run("solve sep A=~/A.csv -k 2 --restarts 3").succeeded().out())
        .startsWith("maximize sep")
        .containsPattern("objective +8\n")
        .containsPattern("eigenvalues +5, 3\n")
        .contains("global", "holds", "3 of 3", "0.707107");
  }

  @ParameterizedTest
  @CsvSource({"--max-iter 0, max-iterations", "--max-time 0, max-time"})
  void anUnfinishedRunStillWritesItsPoint(String limit, String status) throws IOException {
    write("start.csv", "1\n0\n0\n0\n");
    Run run = run("solve sep A=~/A.csv -k 1 --start ~/start.csv -o ~/P.csv --json " + limit);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json()).containsEntry("/status", status).containsEntry("/optimality", "none");
    assertThat(run.number("objective")).isCloseTo(4, within(1e-12));
    assertThat(read("P.csv").get(0, 0)).isCloseTo(1, within(1e-12));
  }

  @Test
  void anInterruptWritesTheBestPoint() throws IOException {
    write("start.csv", "1\n0\n0\n0\n");
    interrupts = Runnable::run;
    Run run = run("solve sep A=~/A.csv -k 1 --start ~/start.csv -o ~/P.csv --json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json()).containsEntry("/status", "cancelled");
    assertThat(read("P.csv").norm()).isCloseTo(1, within(1e-12));
  }

  @Test
  void explainsWithoutSolving() {
    assertThat(run("explain quad(A) A=~/A.csv -k 2").succeeded().out()).contains("NPDo", "NEPv");
    assertThat(run("explain -exp(quad(A)) A=~/A.csv -k 2 --json").succeeded().json())
        .containsEntry("/guarantee/holds", "false")
        .containsEntry("/nepv/omega", "null");
  }

  @Test
  void listsAndChecksTheBuiltIns() {
    assertThat(run("list").succeeded().out())
        .contains("quad(A, m=1)", "logsumexp(x, …)", "nepv-locg", "olda A B", ".npy");
    assertThat(run("check").succeeded().out()).contains("quad: passed", "froblin: passed");
  }

  @ParameterizedTest
  @CsvSource({"--version, kernel: ", "--help, transform", "fit --help, --ridge", "solve -h, --tol"})
  void describesItself(String command, String expected) {
    assertThat(run(command).succeeded().out()).contains(expected);
  }
}
