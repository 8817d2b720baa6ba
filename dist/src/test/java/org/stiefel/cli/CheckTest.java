package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The forms of {@code check}, and arrays as inputs. */
class CheckTest extends CommandFixture {
  private static final String WITH = " --plugins ~/plugins";

  private void install(String atom) throws IOException {
    Path jar = Files.createDirectory(folder.resolve("plugins")).resolve("demo.jar");
    PluginJars.plain(jar, Map.of("AtomicFunction", atom));
  }

  private void copySample(String name) throws IOException {
    Files.copy(Path.of("../formats/src/test/resources", name), folder.resolve(name));
  }

  @Test
  void namesAloneMeanRandomInputs() {
    assertThat(run("check quad lin").succeeded().out())
        .contains("quad: passed", "lin: passed")
        .doesNotContain("density");
  }

  @Test
  void anAtomOrAFormulaTakesInputs() throws IOException {
    write("M.csv", "2,1,0,0\n1,2,0,0\n0,0,3,0\n0,0,0,4\n");
    assertThat(run("check quad A=~/A.csv m=2 cols=1:2 -k 3 --metric ~/M.csv").succeeded().out())
        .contains("quad(A, m=2, cols=1:2): passed", "left out: the NPDo bound");
    assertThat(run("check density -k 2 --metric ~/M.csv").succeeded().out()).contains("passed");
    assertThat(run("check -quad(X)/lin(X) X=~/A.csv").succeeded().out())
        .contains("  quad(X)\n", "  lin(X)\n");
  }

  @Test
  void aWrongAtomFailsAtItsInputs() throws IOException {
    install("Halved");
    Run run = run("check halved(Y) Y=~/A.csv -k 2" + WITH);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("FAILED gradient");
  }

  @Test
  void misuseIsRefused() {
    run("check quad B=~/A.csv -k 2").refused("unknown parameter 'B'");
    run("check quad -k 2").refused("missing its argument A");
    run("check quad A=~/A.csv").refused("give -k");
    run("check quad lin A=~/A.csv -k 2").refused("'lin' is not an input");
    run("check A=~/A.csv").refused("name an atom");
    run("check -k 2").refused("name an atom");
    run("check quad --metrik").refused("--metrik");
  }

  @Test
  void anAtomWithAnArrayNeedsInputs() throws IOException {
    install("Boxed");
    copySample("odd.npz");
    assertThat(run("check" + WITH).succeeded().out()).contains("boxed: not checked", "box=FILE");
    Run named = run("check boxed" + WITH);
    assertThat(named.status()).isEqualTo(2);
    assertThat(named.out()).contains("not checked").doesNotContain("FAILED");

    String problem = " boxed(X,T) X=~/A.csv T=~/odd.npz:images -k 1" + WITH;
    assertThat(run("check" + problem).succeeded().out()).contains("boxed(X, T): passed");
    assertThat(run("explain" + problem).succeeded().out()).contains("boxed(X, T)");
    assertThat(run("solve --json" + problem).succeeded().number("objective"))
        .isCloseTo(25, within(1e-8));
    run("check" + problem.replace("images", "halves")).refused("shape [3]");
  }

  @Test
  void anArrayIsNoMatrix() throws IOException {
    copySample("arrays.npy");
    String why = "two dimensions; reshape it";
    run("solve quad(T) T=~/arrays.npy -k 1").refused("T has the shape [2, 3, 4, 5]", why);
    run("solve sep A=~/arrays.npy -k 1").refused("A has the shape [2, 3, 4, 5]", why);
    run("solve sep A=~/A.csv -k 1 --metric ~/arrays.npy").refused("arrays.npy", why);
    run("solve sep A=~/A.csv -k 1 --start ~/arrays.npy").refused("arrays.npy", why);
  }
}
