package org.stiefel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The image holds jHDF under a descriptor of our own, which only a run can prove. */
class Hdf5IT extends CommandFixture {
  private static final Path SAMPLES = Path.of("../formats/src/test/resources").toAbsolutePath();

  @Test
  void theLibraryWorksSilentlyAndLoadsOnlyForItsFiles() throws Exception {
    // The singular values of fifty copies of the rows (1, 0, 2, 0) and (0, 3, 0, 100), summed.
    Run compressed = solve(SAMPLES.resolve("plain.h5") + ":lzf");
    assertThat(compressed.succeeded().number("objective"))
        .isCloseTo(Math.sqrt(50 * 5) + Math.sqrt(50 * 10009), within(1e-4));
    assertThat(compressed.err()).isEmpty();
    assertThat(folder.resolve("classes")).content().contains("io.jhdf");

    solve(write("D.csv", "3\n4\n").toString()).succeeded();
    assertThat(folder.resolve("classes")).content().doesNotContain("io.jhdf");
  }

  private Run solve(String source) throws Exception {
    String launcher = Path.of("target/image/bin/stiefel").toAbsolutePath().toString();
    ProcessBuilder command =
        new ProcessBuilder(launcher, "solve", "lin(D)", "D=" + source, "--json");
    command.environment().keySet().retainAll(List.of("PATH"));
    command.environment().put("STIEFEL_OPTS", "-Xlog:class+load:file=classes::filecount=0");
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    Process process =
        command
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
  }
}
