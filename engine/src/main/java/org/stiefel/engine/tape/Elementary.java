package org.stiefel.engine.tape;

import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.Power;
import org.stiefel.kernel.Field;
import org.stiefel.spi.Composition;

/** A function of one number, applied to many at once, with its first two derivatives. */
public interface Elementary {

  /** Fills the chunk's results; false if an entry lies outside the domain. */
  boolean apply(Chunk chunk);

  /** Roughly what one entry takes, in dense multiply-adds. */
  double price();

  /** The function of a composer, which messages call {@code who}. */
  static Elementary of(String who, Composition phi, Field field) {
    if (field == Field.COMPLEX) {
      return Holomorphic.of(who, phi);
    }
    if (phi instanceof Power power) {
      double p = power.exponent();
      return power.isWhole() && p >= 2 && p <= WholePower.HIGHEST
          ? new WholePower((int) p)
          : new Single(who, phi);
    }
    if (Composers.TANH.equals(phi) || Composers.LOG_COSH.equals(phi)) {
      return Composers.TANH.equals(phi) ? Saturating.TANH : Saturating.LOG_COSH;
    }
    return new Single(who, phi);
  }
}
