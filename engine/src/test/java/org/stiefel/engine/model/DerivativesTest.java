package org.stiefel.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.stiefel.engine.RandomFormula;
import org.stiefel.engine.Stiefel;
import org.stiefel.engine.formula.Binder;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Polar;

/** Gradients and Hessians of random formulas against finite differences. */
class DerivativesTest {
  private static final Stiefel STIEFEL = Stiefel.load();
  private static final double STEP = 1e-6;

  private static Point loose(Maximand maximand, Dense x) {
    Point point = new Point(maximand);
    point.x().set(x);
    point.block().multiply();
    return point.evaluate();
  }

  private static Dense gradient(Point point) {
    return point.x().times(point.multiplier()).add(1, point.normal());
  }

  @ParameterizedTest
  @EnumSource(Field.class)
  void derivativesMatchCentralDifferences(Field field) {
    int tested = 0;
    for (int seed = 0; seed < 400; seed++) {
      RandomFormula drawn = new RandomFormula(seed, field);
      SplittableRandom random = new SplittableRandom(seed);
      Formula formula = Binder.bind(drawn.problem(STIEFEL), Map.of(), 0, Factoring.NONE);
      Maximand maximand = new Maximand(formula, Space.of(formula));
      Point at = loose(maximand, Polar.of(maximand.random(random)));
      if (at.value() == Double.NEGATIVE_INFINITY) {
        continue;
      }
      Dense v = maximand.random(random);
      Point ahead = loose(maximand, at.x().copy().add(STEP, v));
      Point behind = loose(maximand, at.x().copy().add(-STEP, v));
      double size = (at.gradientSize() + Math.abs(at.value())) * v.norm();
      assertThat(gradient(at).dot(v))
          .as("%s", drawn)
          .isCloseTo((ahead.value() - behind.value()) / (2 * STEP), within(1e-6 * size));
      Dense product = v.copy();
      new Hessian(at).apply(v, product);
      Dense difference = gradient(ahead).add(-1, gradient(behind)).scale(1 / (2 * STEP));
      Dense expected = v.times(at.multiplier().copy().symmetrize()).add(-1, difference);
      assertThat(product.add(-1, expected).norm())
          .as("%s", drawn)
          .isLessThanOrEqualTo(1e-5 * (size + difference.norm()));
      tested++;
    }
    assertThat(tested).isGreaterThan(300);
  }
}
