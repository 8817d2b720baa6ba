package org.stiefel.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;

class NdArrayTest {
  private static final NdArray BOX = NdArray.ofRowMajor(new int[] {1, 2, 3}, 0, 1, 2, 10, 11, 12);

  @Test
  void theLastIndexVariesFastest() {
    assertThat(BOX.rank()).isEqualTo(3);
    assertThat(BOX.get(0, 1, 2)).isEqualTo(12);
    assertThat(NdArray.ofRowMajor(new int[0], 7).get()).isEqualTo(7);
    assertThatThrownBy(() -> BOX.get(0, 0, 3)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> BOX.get(0, 0)).hasMessageContaining("2 indices");
  }

  @Test
  void noCallerCanChangeIt() {
    int[] shape = {2};
    double[] entries = {1, 2};
    NdArray array = NdArray.ofRowMajor(shape, entries);
    shape[0] = 9;
    entries[0] = 9;
    array.shape()[0] = 9;
    array.toRowMajor()[1] = 9;
    assertThat(array).isEqualTo(NdArray.ofRowMajor(new int[] {2}, 1, 2));
    assertThat(array).isNotEqualTo(NdArray.ofRowMajor(new int[] {2, 1}, 1, 2));
  }

  @Test
  void theEntriesMustFillTheShape() {
    for (int[] shape : new int[][] {{3}, {-1, -2}, {2, 65_536, 65_536}, {}}) {
      assertThatThrownBy(() -> NdArray.ofRowMajor(shape, 1, 2))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("2 entries");
    }
  }

  @Test
  void inputsConvertWhereNothingIsLost() {
    Inputs inputs =
        Inputs.none()
            .with("box", BOX)
            .with("v", NdArray.ofRowMajor(new int[] {2}, 1, 2))
            .with("M", Matrix.ofRowMajor(1, 2, 3, 4))
            .with("x", 5);
    assertThat(inputs.matrix("v")).isEqualTo(Matrix.ofRowMajor(2, 1, 1, 2));
    assertThat(inputs.array("M")).isEqualTo(NdArray.ofRowMajor(new int[] {1, 2}, 3, 4));
    assertThat(inputs.array("x").get()).isEqualTo(5);
    assertThatThrownBy(() -> inputs.matrix("box"))
        .hasMessage("box has the shape [1, 2, 3], but a matrix has two dimensions; reshape it");
    assertThatThrownBy(() -> inputs.number("v")).hasMessageContaining("not an array");
  }
}
