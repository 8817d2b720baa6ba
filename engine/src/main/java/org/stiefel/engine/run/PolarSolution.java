package org.stiefel.engine.run;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.stiefel.Options;
import org.stiefel.engine.ascent.Setting;
import org.stiefel.engine.composers.WeightedSum;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.manifold.Manifold;
import org.stiefel.engine.manifold.StiefelManifold;
import org.stiefel.engine.model.Maximand;
import org.stiefel.engine.model.Point;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;
import org.stiefel.kernel.Polar;

/**
 * The closed form of a linear objective tr(PᵀD): the polar factor of D. For k = n quadratic forms
 * are constant, so it also solves their sums with linear atoms, as in the balanced Procrustes
 * problem. Among rotations it is that factor, reflected where that costs least if need be.
 */
final class PolarSolution {
  private final Maximand maximand;
  private final Dense linear;

  /** Roughly the size of the gradient's terms. */
  private double size;

  /** The maximizer, and the eigenvalues of its Λ if they came with it. */
  record Found(Point point, List<Double> multipliers) {}

  private PolarSolution(Maximand maximand) {
    this.maximand = maximand;
    linear = maximand.zeros();
  }

  /** The maximizer, if the objective has this form and the user has left the method open. */
  static Optional<Found> of(Task task) {
    Options options = task.options();
    Maximand maximand = new Maximand(task.analysis().formula(), task.coordinates().space());
    boolean square = maximand.k == maximand.space.n;
    boolean applies =
        options.solver().equals(Setting.AUTO)
            && options.anyStart().isEmpty()
            && maximand.space.metrics().isEmpty()
            && !maximand.isInvariant()
            && task.analysis()
                .isSumOf(
                    leaf ->
                        leaf.isBuiltIn()
                            && (leaf.isLinear()
                                || (square
                                    && leaf.isQuadratic(maximand.k)
                                    && maximand.space.operatorOf(leaf).isPresent())));
    return applies ? new PolarSolution(maximand).solve() : Optional.empty();
  }

  private Optional<Found> solve() {
    add(maximand.formula.root(), maximand.scale);
    if (!Double.isFinite(size)) {
      return Optional.empty();
    }
    Point point = Point.accepted(maximand.normalized(size));
    Polar.Decomposition polar = Polar.decompose(linear);
    boolean reflected = !maximand.manifold.admits(polar.factor());
    point.x().set(polar.factor());
    if (reflected) {
      Eigen singular =
          Eigen.ofGraded(point.x().transposeTimes(Manifold.nearUnit(linear)).symmetrize());
      point.block().rotate(StiefelManifold.weakestReflection(singular));
    }
    point.block().multiply();
    double unit = point.maximand.scale / maximand.scale;
    List<Double> multipliers =
        maximand.space.operators().isEmpty() && !reflected
            ? Arrays.stream(polar.singularValues())
                .mapToObj(value -> unit * value)
                .sorted(Comparator.reverseOrder())
                .toList()
            : List.of();
    return Optional.of(new Found(point.evaluate(), multipliers));
  }

  private void add(Term term, double weight) {
    if (term instanceof Term.Call call && call.phi instanceof WeightedSum sum) {
      for (int i = 0; i < call.arguments.size(); i++) {
        add(call.arguments.get(i), weight * sum.weight(i));
      }
    } else if (term instanceof Leaf leaf && leaf.isLinear()) {
      Dense block = maximand.space.inputs.get(leaf.firstInput()).block().orElseThrow();
      Indexing.addToColumns(weight, block, leaf.columns(maximand.k), linear);
      size += Math.abs(weight) * block.norm();
    } else {
      size +=
          Math.abs(weight)
              * maximand.space.operatorOf(term).map(a -> a.sizes().typical()).orElse(0.0);
    }
  }
}
