package org.stiefel.engine.tape;

import java.util.List;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.Power;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.kernel.Complexes;
import org.stiefel.spi.Composition;

/** A built-in function of a complex number. A logarithm or a root is the principal one. */
record Holomorphic(Composition phi) implements Elementary {
  /** Refuses a composer that has no complex form. */
  static Holomorphic of(String who, Composition phi) {
    if (!(phi instanceof Power
        || List.of(Composers.EXP, Composers.LOG, Composers.TANH, Composers.LOG_COSH)
            .contains(phi))) {
      throw Plugins.realOnly(who, "give it real(…), imag(…) or abs(…) of them");
    }
    return new Holomorphic(phi);
  }

  /** A complex number. Unlike ojAlgo's, it never takes a small imaginary part for zero. */
  private record Z(double re, double im) {
    static final Z ONE = new Z(1, 0);

    Z plus(double real) {
      return new Z(re + real, im);
    }

    Z times(double factor) {
      return new Z(factor * re, factor * im);
    }

    Z times(Z z) {
      return new Z(re * z.re - im * z.im, re * z.im + im * z.re);
    }

    Z inverse() {
      double size = Complexes.modulus(re, im);
      return new Z(re / size / size, -im / size / size);
    }

    Z exp() {
      return new Z(Math.cos(im), Math.sin(im)).times(Math.exp(re));
    }

    Z log() {
      return new Z(Math.log(Complexes.modulus(re, im)), Math.atan2(im, re));
    }

    Z power(double p) {
      if (p < 0 || p != Math.rint(p) || p > WholePower.HIGHEST) {
        return re == 0 && im == 0 && p > 0 ? this : log().times(p).exp();
      }
      Z product = ONE;
      for (int i = 0; i < p; i++) {
        product = product.times(this);
      }
      return product;
    }
  }

  @Override
  public boolean apply(Chunk chunk) {
    for (int i = 0; i < chunk.length; i += 2) {
      Z[] jet = jet(new Z(chunk.x[i], chunk.x[i + 1]));
      if (!Double.isFinite(jet[0].re + jet[0].im)) {
        return false;
      }
      store(jet[0], chunk.value, i);
      store(jet[1], chunk.first, i);
      store(jet[2], chunk.second, i);
    }
    return true;
  }

  private static void store(Z z, double[] parts, int at) {
    parts[at] = z.re;
    parts[at + 1] = z.im;
  }

  /** The value and the first two derivatives. */
  private Z[] jet(Z z) {
    if (phi instanceof Power power) {
      double p = power.exponent();
      return new Z[] {z.power(p), z.power(p - 1).times(p), z.power(p - 2).times(p * (p - 1))};
    }
    if (Composers.EXP.equals(phi)) {
      Z value = z.exp();
      return new Z[] {value, value, value};
    }
    if (Composers.LOG.equals(phi)) {
      Z slope = z.inverse();
      return new Z[] {z.log(), slope, slope.times(slope).times(-1)};
    }
    // With the sign that keeps w = exp(−2z) from overflowing, tanh z = (1 − w)/(1 + w).
    double sign = Math.copySign(1, z.re);
    Z w = z.times(-2 * sign).exp();
    Z inverse = w.plus(1).inverse();
    Z tanh = w.plus(-1).times(inverse).times(-sign);
    Z slope = w.times(inverse).times(inverse).times(4);
    if (Composers.TANH.equals(phi)) {
      return new Z[] {tanh, slope, tanh.times(slope).times(-2)};
    }
    Z rest = w.plus(1).times(0.5).log();
    return new Z[] {new Z(sign * z.re + rest.re, sign * z.im + rest.im), tanh, slope};
  }

  @Override
  public double price() {
    return 400;
  }
}
