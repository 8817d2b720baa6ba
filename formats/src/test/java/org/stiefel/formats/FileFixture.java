package org.stiefel.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Table;
import org.stiefel.data.TableOptions;
import org.stiefel.matrix.Matrix;

/** A scratch folder, and shorthands for the tests that fill it. */
abstract class FileFixture {
  static final Formats FORMATS = Formats.load();
  static final TableOptions PLAIN = TableOptions.defaults();

  @TempDir Path folder;

  String file(String name, byte[] content) throws IOException {
    return Files.write(folder.resolve(name), content).toString();
  }

  String file(String name, String content) throws IOException {
    return file(name, content.getBytes(UTF_8));
  }

  /** A copy of one of the test resources. */
  String sample(String name) throws IOException {
    try (InputStream in = FileFixture.class.getResourceAsStream("/" + name)) {
      return file(name, in.readAllBytes());
    }
  }

  static Matrix matrix(String source) {
    return FORMATS.read(source).toDense();
  }

  static List<String> labels(Table table) {
    List<String> labels = new ArrayList<>();
    table.forEach(batch -> labels.addAll(batch.labels()));
    return labels;
  }

  static void assertRefused(ThrowingCallable call, String... mentions) {
    assertThatThrownBy(call)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(mentions);
  }
}
