package org.stiefel.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.stiefel.data.Table;
import org.stiefel.formats.io.AtomicFile;

class AtomicFileTest extends FileFixture {
  @Test
  void aFailedWriteLeavesTheOldFileAndNoDraft() throws IOException {
    Path file = Path.of(file("out.csv", "old"));
    AtomicFile.Content failing =
        draft -> {
          Files.writeString(draft, "half");
          throw new IOException("No space left on device");
        };
    assertRefused(() -> AtomicFile.write(file, failing), "out.csv", "No space left");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }

  @Test
  void aBadRowLateInTheInputLeavesNoOutput() throws IOException {
    Table table = FORMATS.readTable(file("in.csv", "1,2\n".repeat(20_000) + "3,x\n"), PLAIN);
    assertRefused(() -> FORMATS.write(table, folder.resolve("out.npy")), "in.csv", "line 20001");
    assertThat(folder.toFile().list()).containsExactly("in.csv");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void linksAndPermissionsSurvive() throws IOException {
    Path file = Path.of(file("real.txt", "old"));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link.txt"), file);
    AtomicFile.write(link, draft -> Files.writeString(draft, "new"));
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }

  @Test
  void aFullDeviceIsAMessage() {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.exists(full));
    assertRefused(
        () -> AtomicFile.write(full, draft -> Files.writeString(draft, "text")),
        "/dev/full: cannot be written");
  }

  @Test
  void hopelessPlacesAreRefusedBeforehand() {
    assertRefused(() -> FORMATS.checkWritable(folder.resolve("none/p.csv")), "does not exist");
    assertRefused(() -> FORMATS.checkWritable(folder.resolve("p.xlsx")), ".npy");
    assertRefused(() -> AtomicFile.check(folder), "folder");
  }
}
