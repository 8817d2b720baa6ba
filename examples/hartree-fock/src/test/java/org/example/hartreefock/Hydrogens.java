package org.example.hartreefock;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.NdArray;

/** The integrals of hydrogen atoms in a plane, in the basis STO-3G and in atomic units. */
record Hydrogens(List<Place> nuclei) {
  private static final double[] EXPONENTS = {3.42525091, 0.62391373, 0.16885540};
  private static final double[] COEFFICIENTS = {0.15432897, 0.53532814, 0.44463454};

  record Place(double x, double y) {
    double squaredDistance(Place other) {
      return Math.pow(x - other.x, 2) + Math.pow(y - other.y, 2);
    }
  }

  /**
   * The product of two s-type Gaussians, which is a Gaussian again.
   *
   * @param overlap its integral
   * @param kinetic the kinetic energy's integral between the two factors
   */
  private record Cloud(double exponent, Place centre, double overlap, double kinetic) {
    double attraction(Place nucleus) {
      return -overlap * coulomb(exponent, centre.squaredDistance(nucleus));
    }

    double repulsion(Cloud other) {
      double reduced = exponent * other.exponent / (exponent + other.exponent);
      return overlap * other.overlap * coulomb(reduced, centre.squaredDistance(other.centre));
    }
  }

  /** erf(√a·r)/r, by its series in t = a·r², or its limit where erf is 1 to rounding. */
  private static double coulomb(double a, double squaredDistance) {
    double t = a * squaredDistance;
    if (t > 40) {
      return 1 / Math.sqrt(squaredDistance);
    }
    double sum = 0;
    double term = 1;
    for (int i = 1; sum + term > sum; i++) {
      sum += term;
      term *= 2 * t / (2 * i + 1);
    }
    return 2 * Math.sqrt(a / Math.PI) * Math.exp(-t) * sum;
  }

  /** The nine Gaussians whose sum is the product of two basis functions. */
  private List<Cloud> product(int p, int q) {
    Place u = nuclei.get(p);
    Place v = nuclei.get(q);
    List<Cloud> clouds = new ArrayList<>();
    for (int i = 0; i < EXPONENTS.length; i++) {
      for (int j = 0; j < EXPONENTS.length; j++) {
        double a = EXPONENTS[i];
        double b = EXPONENTS[j];
        double reduced = a * b / (a + b);
        double decay = reduced * u.squaredDistance(v);
        double overlap =
            COEFFICIENTS[i]
                * COEFFICIENTS[j]
                * Math.pow(4 * reduced / (a + b), 0.75)
                * Math.exp(-decay);
        Place centre = new Place((a * u.x + b * v.x) / (a + b), (a * u.y + b * v.y) / (a + b));
        clouds.add(new Cloud(a + b, centre, overlap, reduced * (3 - 2 * decay) * overlap));
      }
    }
    return clouds;
  }

  private double integral(int p, int q, ToDoubleFunction<Cloud> part) {
    return product(p, q).stream().mapToDouble(part).sum();
  }

  private Matrix matrix(ToDoubleFunction<Cloud> part) {
    return Matrix.of(nuclei.size(), nuclei.size(), (p, q) -> integral(p, q, part));
  }

  Matrix overlap() {
    return matrix(Cloud::overlap);
  }

  Matrix hamiltonian() {
    return matrix(cloud -> cloud.kinetic + nuclei.stream().mapToDouble(cloud::attraction).sum());
  }

  /** (pq|rs), as the matrix with the row pn + q and the column rn + s. */
  Matrix pairs() {
    int n = nuclei.size();
    return Matrix.of(
        n * n,
        n * n,
        (pq, rs) -> integral(pq / n, pq % n, cloud -> integral(rs / n, rs % n, cloud::repulsion)));
  }

  NdArray eri() {
    int n = nuclei.size();
    return NdArray.ofRowMajor(new int[] {n, n, n, n}, pairs().toRowMajor());
  }

  double nuclearRepulsion() {
    double sum = 0;
    for (int p = 0; p < nuclei.size(); p++) {
      for (int q = 0; q < p; q++) {
        sum += 1 / Math.sqrt(nuclei.get(p).squaredDistance(nuclei.get(q)));
      }
    }
    return sum;
  }
}
