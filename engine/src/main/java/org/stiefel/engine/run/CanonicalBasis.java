package org.stiefel.engine.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stiefel.engine.formula.Formula;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Held;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Interruption;
import org.stiefel.kernel.Products;

/**
 * The answer in the user's coordinates. Where only the column space matters, the basis is made
 * unique: eigenvectors of the multiplier, best first, each with its largest entry real and
 * positive.
 */
final class CanonicalBasis {
  /** Entries that differ by this share are equal but for the solver's error. */
  private static final double TIE = 1e-6;

  final Dense matrix;

  /** For a lone quadratic form of one operator, its Ritz values; otherwise none. */
  final List<Double> eigenvalues;

  /** The eigenvalues of Λ in the user's units; none if time is up. */
  final List<Double> multipliers;

  /**
   * The answer at a point of the solve, for the formula as the user wrote it.
   *
   * @param known the eigenvalues of the point's Λ, or none
   */
  CanonicalBasis(Point point, List<Double> known, Formula formula, Coordinates coordinates) {
    matrix = coordinates.toUser(point.x());
    multipliers = multipliers(point, known);
    boolean jointly =
        point.maximand.isInvariant()
            && !formula.isProper()
            && (!formula.hasSeveralUnknowns() || isCoupled(point));
    if (!jointly && formula.hasSeveralUnknowns()) {
      turnEach(point);
    }
    Dense rotation = jointly ? rotation(point) : null;
    if (rotation == null) {
      eigenvalues = List.of();
      return;
    }
    Products.multiplyInPlace(matrix, rotation);
    fixPhases(matrix);
    if (!formula.hasSeveralUnknowns()
        && formula.root() instanceof Leaf leaf
        && leaf.isQuadratic(formula.k())
        && leaf.inputs.size() == 1
        && !formula.operatorsOf(leaf).isEmpty()) {
      Dense core = point.core(leaf.firstInput());
      eigenvalues =
          Arrays.stream(rotation.transposeTimes(core.times(rotation)).diagonal()).boxed().toList();
    } else {
      eigenvalues = List.of();
    }
  }

  private static boolean isCoupled(Point point) {
    return IntStream.range(0, point.maximand.space.inputs.size())
        .anyMatch(point.maximand.space::couples);
  }

  /** Gives each of several unknowns its own canonical basis, where only its span matters. */
  private void turnEach(Point point) {
    List<Held> each = Held.each(point.maximand);
    for (int i = 0; i < each.size(); i++) {
      Point own = each.get(i).at(point);
      Dense rotation =
          own.maximand.isInvariant() && !own.maximand.formula.isProper() ? rotation(own) : null;
      if (rotation != null) {
        Dense entries =
            Products.multiplyInPlace(point.maximand.space.unknowns.get(i).of(matrix), rotation);
        fixPhases(entries);
      }
    }
  }

  /** Null if time is up, and there are too many columns to finish this. */
  private static @Nullable Dense rotation(Point point) {
    try {
      return (point.maximand.space.hasSeveralUnknowns()
              ? Eigen.of(couplingAt(point))
              : point.canonicalBasis())
          .vectors;
    } catch (Interruption.Stopped outOfTime) {
      return null;
    }
  }

  /** Several unknowns are turned alike, so that the part of PᵀG that couples them is diagonal. */
  private static Dense couplingAt(Point point) {
    Dense sum = point.maximand.square();
    for (int i = 0; i < point.maximand.space.inputs.size(); i++) {
      Dense factor = point.adjoint().factor(i);
      if (factor != null && point.maximand.space.couples(i)) {
        Products.multiply(1, point.core(i), factor, 1, sum);
      }
    }
    return sum.symmetrize();
  }

  private static List<Double> multipliers(Point point, List<Double> known) {
    Maximand maximand = point.maximand;
    double unit = maximand.formula.wrapping().rate(point.value() / maximand.scale) / maximand.scale;
    try {
      List<Double> all =
          (known.isEmpty() ? eigenvaluesOfMultiplier(point) : known)
              .stream()
                  .map(value -> unit * value + 0.0) // never −0
                  .toList();
      return all.stream().allMatch(Double::isFinite) ? all : List.of();
    } catch (Interruption.Stopped outOfTime) {
      return List.of();
    }
  }

  private static List<Double> eigenvaluesOfMultiplier(Point point) {
    return point.maximand.space.hasSeveralUnknowns()
        ? eigenvalues(point.maximand, point.symmetricMultiplier())
        : Arrays.stream(point.canonicalBasis().values).boxed().toList();
  }

  /** Those of each unknown's part of a symmetric stack, in turn. */
  static List<Double> eigenvalues(Maximand maximand, Dense stack) {
    List<Unknown> unknowns = maximand.space.unknowns;
    List<Dense> squares = Manifold.squares(stack);
    return IntStream.range(0, unknowns.size())
        .mapToObj(i -> Eigen.ofGraded(unknowns.get(i).squareOf(squares.get(i)).copy()))
        .flatMapToDouble(eigen -> Arrays.stream(eigen.values))
        .boxed()
        .toList();
  }

  /**
   * Makes the largest entry of each column positive. Of entries that tie but for the solver's
   * error, as in a symmetric problem, the first counts.
   */
  private static void fixPhases(Dense x) {
    double[] largest = new double[x.columns];
    for (int i = 0; i < x.rows; i++) {
      for (int j = 0; j < x.columns; j++) {
        largest[j] = Math.max(largest[j], x.modulus(i, j));
      }
    }
    Dense phases = x.field().zeros(1, x.columns);
    int[] pivots = new int[x.columns];
    for (int j = 0; j < x.columns; j++) {
      while (x.modulus(pivots[j], j) < (1 - TIE) * largest[j]) {
        pivots[j]++;
      }
      double size = x.modulus(pivots[j], j);
      phases.set(0, j, x.real(pivots[j], j) / size, x.imaginary(pivots[j], j) / size);
    }
    for (int i = 0; i < x.rows; i++) {
      for (int j = 0; j < x.columns; j++) {
        double real = x.real(i, j) * phases.real(0, j) + x.imaginary(i, j) * phases.imaginary(0, j);
        double imaginary =
            x.imaginary(i, j) * phases.real(0, j) - x.real(i, j) * phases.imaginary(0, j);
        x.set(i, j, real, i == pivots[j] ? 0 : imaginary);
      }
    }
  }
}
