package org.stiefel.engine.tape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.Power;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.spi.Composition;

/** The vectorized functions against the library's, entry by entry. */
class ElementaryTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1e-9, 1e-3, 0.05, 1, 8, 30, 1e300})
  void tanhAndLogCoshKeepTheirDigitsAtAnyScale(double scale) {
    Dense x = Dense.random(1, 1300, new SplittableRandom(1)).scale(scale);
    for (Composition phi : List.of(Composers.TANH, Composers.LOG_COSH)) {
      Dense values = x.copy();
      Dense firsts = x.copy();
      new Chunk().apply(Elementary.of("it", phi, Field.REAL), x, values, firsts, x.copy());
      double[] slope = new double[1];
      for (int j = 0; j < x.columns; j++) {
        double[] at = {x.get(0, j)};
        phi.gradient(at, slope);
        assertThat(values.get(0, j))
            .isCloseTo(
                phi.value(at),
                within(3e-14 * Math.abs(phi.value(at)) + 1e-15 * phi.value(new double[] {scale})));
        assertThat(firsts.get(0, j))
            .isCloseTo(
                slope[0],
                within(2e-15 * firsts.maxAbs() + (phi.equals(Composers.TANH) ? 2e-15 : 0)));
      }
    }
  }

  @Test
  void anEntryOutsideTheDomainIsReportedAndNotThrown() {
    Dense x = new Dense(1, 2, new double[] {1, -1});
    for (Composition phi : List.of(Composers.LOG, new Power(0.5))) {
      assertThat(
              new Chunk().apply(Elementary.of("it", phi, Field.REAL), x, x.copy(), x.copy(), null))
          .isFalse();
    }
  }
}
