package org.stiefel.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar that users give to {@code spark-submit --jars}. */
class ShadedJarIT {
  /** Service files add to those of the same name in other jars. */
  private static final List<String> STAGES =
      List.of(
          "META-INF/services/org.apache.spark.ml.Estimator",
          "META-INF/services/org.apache.spark.ml.Transformer");

  @Test
  void registersTheStagesAndHoldsNothingElseThatSparkCouldHave() throws IOException {
    try (ZipFile jar = new ZipFile(System.getProperty("shaded.jar"))) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .filteredOn(name -> name.endsWith(".class") || name.matches("META-INF/services/.+"))
          .containsAll(STAGES)
          .filteredOn(name -> !STAGES.contains(name))
          .allMatch(name -> name.matches("(META-INF/services/)?org[./](stiefel|ojalgo)[./].*"));
    }
  }

  @Test
  void worksWithExecutorsInOtherProcesses(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    Process submit =
        new ProcessBuilder("./submit", "ClusterCheck", folder.resolve("model").toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      submit.waitFor(3, TimeUnit.MINUTES);
    } finally {
      submit.descendants().forEach(ProcessHandle::destroy);
    }
    assertThat(Files.readString(log))
        .contains(
            "moments agrees: true",
            "predictions agree: true",
            "registered stages: 6",
            "operator agrees: true",
            "another JVM found the services: 7");
    assertThat(submit.waitFor()).isZero();
  }
}
