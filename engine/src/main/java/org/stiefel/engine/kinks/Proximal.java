package org.stiefel.engine.kinks;

import java.util.Arrays;
import java.util.List;
import org.stiefel.PluginException;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.ProximalFunction;

/** A plugin's function of a matrix of this shape. Its w is u − σz, where z = prox(u/σ, 1/σ). */
public record Proximal(String word, ProximalFunction function, int rows, int columns)
    implements Kink {
  /** The share of w by which a difference steps. Few entries then cross a kink. */
  private static final double STEP = 1e-4;

  /** A map that misses its minimum by this share of the terms is wrong, and not merely rounded. */
  private static final double WRONG = 1e-6;

  /** The map is tried against points that are this share longer or shorter than its result. */
  private static final double STRETCH = 1e-2;

  @Override
  public Group group() {
    return Group.WHOLE;
  }

  private String who() {
    return "the proximal function " + word;
  }

  private Dense matrix(double[] entries) {
    return new Dense(rows, columns, entries);
  }

  private double value(Dense x) {
    return Plugins.requireFinite(
        who(), Plugins.call(who(), () -> function.value(Storage.matrix(x))));
  }

  private Dense prox(Dense u, double sigma) {
    Matrix x = Storage.matrix(u.copy().scale(1 / sigma));
    return Plugins.checked(
        who(), Plugins.call(who(), () -> function.prox(x, 1 / sigma)), rows, columns);
  }

  @Override
  public double solve(Jet jet) {
    Dense u = matrix(jet.u);
    Dense w = matrix(jet.w);
    if (jet.isExact()) {
      double value = value(u);
      Matrix one = Matrix.ofRowMajor(1, 1, 1);
      Matrix slope =
          Plugins.call(who(), () -> function.at(Storage.matrix(u)).orElseThrow().gradient(one));
      return w.set(Plugins.checked(who(), slope, rows, columns)).dot(u) - value;
    }
    Dense z = prox(u, jet.sigma);
    return w.set(u).add(-jet.sigma, z).dot(z) - value(z);
  }

  @Override
  public void differentiate(Jet jet, double[] v, double[] out) {
    double step = STEP * matrix(jet.w).maxAbs() / matrix(v).maxAbs();
    if (jet.isExact() || !(step > 0 && Double.isFinite(step))) {
      Arrays.fill(out, 0);
      return;
    }
    Dense ahead = matrix(out).set(matrix(jet.u)).add(step, matrix(v));
    ahead.add(-jet.sigma, prox(ahead, jet.sigma)).add(-1, matrix(jet.w)).scale(1 / step);
  }

  /** Refuses a map that does not belong to the value: its w must be a subgradient at its z. */
  void verify(Jet jet) {
    Dense z = prox(matrix(jet.u), jet.sigma);
    Dense w = matrix(jet.w);
    double atZ = value(z);
    for (Dense other :
        List.of(z.copy().scale(1 + STRETCH), z.copy().scale(1 - STRETCH), matrix(jet.x))) {
      double linear = atZ + w.dot(other.copy().add(-1, z));
      if (value(other) < linear - WRONG * (Math.abs(atZ) + w.norm() * other.norm())) {
        throw new PluginException(
            who()
                + " is not convex, or its prox(X, step) does not minimize step·value(Z) +"
                + " ‖Z − X‖²/2");
      }
    }
  }
}
