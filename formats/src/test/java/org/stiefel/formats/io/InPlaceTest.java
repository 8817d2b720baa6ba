package org.stiefel.formats.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InPlaceTest {
  @TempDir Path folder;

  private Path file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "new", "new content", "new and longer content"})
  void theSameFileGetsExactlyTheNewContent(String content) throws IOException {
    Path file = file("out", "old content");
    Path sameFile = Files.createLink(folder.resolve("link"), file);
    InPlace.overwrite(file, file("draft", content));
    assertThat(Files.readString(sameFile)).isEqualTo(content);
  }

  @ParameterizedTest
  @ValueSource(strings = {"new", "new and longer content"})
  void aFailedCopyLeavesTheOldContent(String content) throws IOException {
    Path file = file("out", "old content");
    Path draft = file("draft", content);
    Thread.currentThread().interrupt(); // fails the first write to a channel
    try {
      assertThatIOException().isThrownBy(() -> InPlace.overwrite(file, draft));
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(file).hasContent("old content");
  }

  @Test
  void aFileInAReadOnlyFolderIsWritten() throws IOException {
    Path file = file("out.csv", "old");
    folder.toFile().setWritable(false);
    try {
      assumeFalse(Files.isWritable(folder), "no folder is read-only for this user");
      AtomicFile.check(file);
      AtomicFile.write(file, draft -> Files.writeString(draft, "new"));
      assertThat(file).hasContent("new");
    } finally {
      folder.toFile().setWritable(true);
    }
  }
}
