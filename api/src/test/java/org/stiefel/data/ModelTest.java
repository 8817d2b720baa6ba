package org.stiefel.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.stiefel.matrix.Matrix;

class ModelTest {
  private static final Matrix SCORE = Matrix.ofRowMajor(1, 1, (5 - 1) / 2.0 + 10 * (3 - 2));

  private static Model model(List<String> columns, boolean hasHeader) {
    Matrix loadings = Matrix.ofRowMajor(2, 1, 1, 10);
    View view = View.of(columns, hasHeader, new double[] {1, 2}, new double[] {2, 1}, loadings);
    return Model.of(Model.Method.OLDA, 1, List.of(view));
  }

  @Test
  void columnsArePickedByName() {
    Table table = Table.of(List.of("b", "other", "a"), Matrix.ofRowMajor(1, 3, 3, 99, 5));
    assertThat(model(List.of("a", "b"), true).transform(table).toMatrix()).isEqualTo(SCORE);
    assertThatThrownBy(() -> model(List.of("a", "c"), true).transform(table))
        .hasMessageContaining("unknown column 'c'");
  }

  @Test
  void withoutNamesColumnsGoByPosition() {
    Table exact = Table.of(Matrix.ofRowMajor(1, 2, 5, 3));
    Table labelFirst = Table.of(Matrix.ofRowMajor(1, 3, 99, 5, 3));
    Model named = model(List.of("a", "b"), true);
    Model numbered = model(List.of("2", "3"), false);
    assertThat(named.transform(exact).toMatrix()).isEqualTo(SCORE);
    assertThat(numbered.transform(labelFirst).toMatrix()).isEqualTo(SCORE);
    assertThatThrownBy(() -> named.transform(labelFirst)).hasMessageContaining("3 columns");
    assertThatThrownBy(() -> numbered.transform(Table.of(Matrix.zeros(1, 9))))
        .hasMessageContaining("9 columns");
  }

  @Test
  void batchesKeepLabelsAndPositionsTogether() {
    Matrix samples = Matrix.of(3, 200_000, (i, j) -> i);
    List<String> seen = new ArrayList<>();
    Table.of(samples, List.of("x", "y", "z"))
        .forEach(
            batch -> {
              for (int i = 0; i < batch.values().rows(); i++) {
                seen.add(batch.position(i) + batch.labels().get(i) + batch.values().get(i, 0));
              }
            });
    assertThat(seen).containsExactly("0x0.0", "1y1.0", "2z2.0");
  }

  @Test
  void samplesMustBeFinite() {
    assertThatThrownBy(() -> Table.of(Matrix.ofRowMajor(1, 2, 0, Double.NaN)))
        .hasMessageContaining("row 0, column 1");
  }
}
