package org.stiefel.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.data.Table;
import org.stiefel.matrix.Matrix;

class TriangleTest extends FileFixture {
  private static final Matrix SQUARE =
      Matrix.of(new double[][] {{0, 3, 4, 5}, {3, 0, 6, 7.5}, {4, 6, 0, 8}, {5, 7.5, 8, 0}});

  private Table read(String text) throws IOException {
    return FORMATS.readTable(file("d.txt", text.replace('/', '\n')), PLAIN.withDistances(true));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,,,/3,0,,/4,6,0,/5,7.5,8,0",
        "3/4 6/5 7.5 8",
        "0 3 4 5/0 6 7.5/0 8/0",
        "NA,3,4,5/NA,NA,6,7.5/NA,NA,NA,8/NA,NA,NA,NA",
        ",3,4,5/3,,6,7.5/4,6,,8/5,7.5,8,",
        "0,1,2,3/,3,4,5/,,6,7.5/,,,8/,,,",
        "\"1\",\"2\",\"3\",\"4\"/,3,4,5/,,6,7.5/,,,8/,,,",
        ",0,1,2,3/0,,3,4,5/1,,,6,7.5/2,,,,8/3,,,,",
        "    1   2   3/2 3.0        /3 4.0 6.0    /4 5.0 7.5 8.0",
        "     [,1] [,2]/[1,]    0  3.0/[2,]    3  0.0/[3,]    4  6.0/[4,]    5  7.5/"
            + "     [,3] [,4]/[1,]    4  5.0/[2,]    6  7.5/[3,]    0  8.0/[4,]    8  0.0",
        "3 4 5 6 7.5/8"
      })
  void aPartIsMadeWhole(String text) throws IOException {
    assertThat(read(text).toMatrix()).isEqualTo(SQUARE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "        A 1 B 22/B 22    3.0     /C       4.0  6.0/D 4 4 4 5.0  7.5/"
            + "          C/B 22       /C          /D 4 4 4   8",
        "car;A 1;B 22;C/B 22;3/C;4;6/D 4 4 4;5;7,5;8",
        ",B 22,C,D 4 4 4/A 1,3,4,5/B 22,,6,7.5/C,,,8",
        "4/A 1,0/B 22,3,0/C,4,6,0/D 4 4 4,5,7.5,8,0",
        "car,A 1,B 22,C,D 4 4 4/A 1,0,3,4,5/B 22,3,0,6,7.5/C,4,6,0,8/D 4 4 4,5,7.5,8,0"
      })
  void samplesKeepTheirNames(String text) throws IOException {
    Table table = read(text);
    assertThat(table.toMatrix()).isEqualTo(SQUARE);
    assertThat(table.columns()).containsExactly("A 1", "B 22", "C", "D 4 4 4");
  }

  @Test
  void similaritiesKeepTheirDiagonal() throws IOException {
    assertThat(read("1/0.5 1/0.2 0.3 1").toMatrix().trace()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "0/3 0/4 6 0/5 8 0/1 2 3 4 0 ~ line 4 has 3 filled cells",
        "a,b,c,d,e/0/3,0/4,6,0/5,7,8,0 ~ part of a triangle",
        "0 3 4 5 6/0 6 7 8/0 8 9/0 1 ~ part of a triangle",
        "'  1 2/2 3/3 4 6/ [ reached max.print ]' ~ R stopped printing"
      })
  void anIncompleteTriangleIsRefused(String text, String mention) {
    assertRefused(() -> read(text).toMatrix(), mention);
  }
}
