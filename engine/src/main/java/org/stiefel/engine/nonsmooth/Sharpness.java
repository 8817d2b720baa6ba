package org.stiefel.engine.nonsmooth;

import java.util.List;
import org.stiefel.engine.kinks.Envelope;

/**
 * Steers the sharpness of a run's envelopes. Blunt ones let P slide along the kinks, but their
 * multipliers converge slowly or swing. Sharp ones close their gaps quickly, and pin P.
 */
final class Sharpness {
  /** Here nearly every argument lies within the rounded part of its kink. */
  static final double BLUNTEST = 0.25;

  /** From here on few do unless they are zero, and the multipliers' steps can begin. */
  static final double SHARP = 100;

  /** Beyond this, the rounding of an argument leaves no digits in the gradient. */
  private static final double SHARPEST = 1e13;

  /** The factor by which a sharpness is changed. */
  private static final double GROWTH = 3;

  /** It rises if a gap does not halve, and is above this share of the gradient's error. */
  private static final double HINDERING = 0.1;

  /** It falls if the gap is below this share. */
  private static final double NEEDLESS = 0.01;

  private final List<Envelope> envelopes;
  private final double[] gaps;
  private double floor = SHARP;

  Sharpness(List<Envelope> envelopes) {
    this.envelopes = envelopes;
    gaps = new double[envelopes.size()];
  }

  void setAll(double sharpness) {
    envelopes.forEach(envelope -> envelope.sharpen(sharpness));
  }

  double least() {
    return envelopes.stream().mapToDouble(Envelope::sharpness).min().orElse(SHARPEST);
  }

  /** Begins again without multipliers, and stays sharper than before. */
  void restart() {
    floor = Math.min(SHARPEST, GROWTH * GROWTH * floor);
    envelopes.forEach(Envelope::forget);
    setAll(floor);
  }

  /**
   * Takes a step of the multipliers, and brings each gap into balance with the gradient's error.
   *
   * @param enough a gap that need not shrink
   * @param idle the steps since the run last made progress; two in a row are taken for a swing
   */
  void step(double error, double enough, int idle) {
    boolean swings = idle > 0 && idle % 2 == 0;
    for (int i = 0; i < gaps.length; i++) {
      Envelope envelope = envelopes.get(i);
      double gap = envelope.gap();
      double factor = 1;
      if (gap > enough && (swings || gap > Math.max(gaps[i] / 2, HINDERING * error))) {
        factor = GROWTH;
      } else if (gap < NEEDLESS * error && (idle == 0 || gap <= enough)) {
        factor = 1 / GROWTH;
      }
      gaps[i] = gap;
      envelope.update();
      envelope.sharpen(Math.max(floor, Math.min(SHARPEST, factor * envelope.sharpness())));
    }
  }
}
