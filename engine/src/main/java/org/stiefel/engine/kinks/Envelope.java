package org.stiefel.engine.kinks;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Dense;

/**
 * The smooth stand-in for one call of a {@link Kink}, with the multiplier y and the penalty σ of an
 * augmented Lagrangian. It belongs to one run, and its methods speak of the argument x at which it
 * was last evaluated.
 *
 * <p>Its gradient w is a subgradient of the kink at z = x − (w − y)/σ. So where w = y, it has the
 * value of the kink, and one of its subgradients. Until it is first sharpened it is the kink
 * itself.
 */
public final class Envelope implements Piecewise {
  /** Stands for an argument that is no unknown. */
  public static final int INDIRECT = -1;

  /** No gap is measured against less than this share of the usual size; its rounding would show. */
  private static final double SMALLEST_SCALE = 1e-3;

  /** A median is taken of at most about so many numbers. */
  private static final int SAMPLE = 512;

  /** The unknown whose entries, each times a constant, are the argument; or {@link #INDIRECT}. */
  public final int unknown;

  private final Kink kink;
  private @Nullable Jet jet;
  private double[] y = {};

  private double usual;
  private double sharpness = Double.POSITIVE_INFINITY;
  private boolean current;

  public Envelope(Kink kink, int unknown) {
    this.kink = kink;
    this.unknown = unknown;
  }

  @Override
  public Kink kink() {
    return kink;
  }

  private Jet jet() {
    return Objects.requireNonNull(jet);
  }

  @Override
  public Jet at(Dense x) {
    if (jet == null) {
      jet = new Jet(kink, x);
      y = new double[jet.x.length];
    }
    if (current && jet.isAt(x)) {
      return jet;
    }
    current = true;

    return Double.isInfinite(sharpness) ? jet.exactlyAt(x) : jet.at(x, y, sigma());
  }

  private double sigma() {
    return kink.orientation() * sharpness / unit();
  }

  private double unit() {
    return usual > 0 ? usual : 1;
  }

  /** False for one that the objective has lost, as by a weight of 0. */
  public boolean hasBeenCalled() {
    return jet != null;
  }

  /** Takes the argument as an example of its usual size. */
  public void measure() {
    usual = Math.max(usual, medianLength(jet().x, jet().x, 0));
  }

  /** The numbers that vanish together. */
  private int width() {
    return kink instanceof Norms ? jet().width : 1;
  }

  /** That of the parts of a − share · b that are not zero; 0 if there are none. */
  private double medianLength(double[] a, double[] b, double share) {
    int count = a.length / width();
    int stride = count / SAMPLE | 1;
    double[] lengths = new double[count / stride + 1];
    double[] part = new double[width()];
    int found = 0;
    for (int i = 0; i < count; i += stride) {
      lengths[found] = length(a, b, share, i, part);
      found += lengths[found] > 0 ? 1 : 0;
    }
    Arrays.sort(lengths, 0, found);
    return found == 0 ? 0 : lengths[found / 2];
  }

  private static double length(double[] a, double[] b, double share, int index, double[] part) {
    for (int e = 0, at = index * part.length; e < part.length; e++, at++) {
      part[e] = a[at] - share * b[at];
    }
    return Norms.length(part, 0, part.length);
  }

  /** σ times the usual size of the argument: the kink is rounded over that size divided by this. */
  public double sharpness() {
    return sharpness;
  }

  /** Sets the {@link #sharpness()}. */
  public void sharpen(double value) {
    sharpness = value;
    current = false;
  }

  /** The multiplier's step, y = w. */
  public void update() {
    System.arraycopy(jet().w, 0, y, 0, y.length);
    current = false;
  }

  /** Sets the multiplier to zero. */
  public void forget() {
    Arrays.fill(y, 0);
    current = false;
  }

  /** Replaces the second derivative by this multiple of the identity; NaN restores it. */
  public void probe(double curvature) {
    jet().probe = curvature;
  }

  /** Refuses a plugin whose proximal map contradicts its value. */
  public void verify() {
    if (kink instanceof Proximal proximal) {
      proximal.verify(jet());
    }
  }

  /** The size of the parts of z that are not zero, or the usual size if that is less. */
  private double scale() {
    double now = medianLength(jet().u, jet().w, 1) / Math.abs(sigma());
    return Math.max(SMALLEST_SCALE * unit(), Math.min(unit(), now));
  }

  /** How far x is from z: the root mean square of the parts of x − z, relative to those of z. */
  public double gap() {
    Jet at = jet();

    double sum = 0;
    for (int e = 0; e < y.length; e++) {
      sum += (at.w[e] - y[e]) * (at.w[e] - y[e]);
    }
    return Math.sqrt(sum * width() / y.length) / (Math.abs(at.sigma) * scale());
  }

  /** |σ|, which is the largest second derivative. */
  public double curvature() {
    return Math.abs(sigma());
  }

  /** Roughly the second derivative at an entry, counted row after row, as a share of that. */
  public double stiffnessOf(int entry) {
    return kink.stiffnessOf(jet(), entry);
  }

  /** For each entry, row after row, whether its part of z is zero but for this relative error. */
  public boolean[] zeros(double error) {
    Jet at = jet();
    double bound = error * scale() * curvature();
    double[] part = new double[width()];
    boolean[] zeros = new boolean[y.length / at.parts];
    int entries = part.length / at.parts;
    for (int i = 0; i * entries < zeros.length; i++) {
      Arrays.fill(zeros, i * entries, (i + 1) * entries, length(at.u, at.w, 1, i, part) <= bound);
    }
    return zeros;
  }
}
