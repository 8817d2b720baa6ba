package org.stiefel.engine.ascent;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.stiefel.Options;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.linear.Coupling;
import org.stiefel.engine.linear.Indexing;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.model.NepvOperator;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Space;
import org.stiefel.engine.spectrum.Eigenproblem;
import org.stiefel.engine.spectrum.PartialEigen;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Eigen;

/**
 * The maximizer of a sum of quadratic forms, from eigenvectors.
 *
 * <p>Forms of all columns add up to tr(PᵀHP)/2 with a fixed H, whose top eigenspace is the answer.
 * Weighted forms of one A add up to tr(PᵀAPN), which in the eigenvectors of N is Brockett's Σ
 * wⱼ·pⱼᵀApⱼ. There the columns take the top eigenvectors of A in the order of their weights, and
 * those with a negative weight the bottom ones. For tr(UᵀCV) of two unknowns, the top eigenvectors
 * of H hold the singular vectors of C.
 */
final class ClosedForm {
  /**
   * LOCG with multigrid takes about 25 steps. They are bound by memory, so each takes about eight
   * times its price.
   */
  private static final double RIVAL_PRICES = 200;

  private final Site site;
  private final Point at;
  private final Space space;
  private final int k;

  private ClosedForm(Site site) {
    this.site = site;
    at = site.point;
    space = at.maximand.space;
    k = at.maximand.k;
  }

  /**
   * A nearly orthonormal maximizer; empty if there is no closed form. Steep rows and a user's
   * preconditioner are left to the iterations, which can take account of them.
   */
  static Optional<Dense> of(Site site) {
    if (site.point.maximand.space.hasSeveralUnknowns()) {
      return new ClosedForm(site).singularVectors();
    }
    boolean applies =
        site.role == Site.Role.WHOLE
            && site.analysis.isSumOf(Leaf::isWeightedForm)
            && !site.preconditioner.isSupplied()
            && !site.point.isSteep();
    if (!applies) {
      return Optional.empty();
    }
    ClosedForm form = new ClosedForm(site);
    return site.point.maximand.isInvariant()
        ? form.top(form.fixedMatrix(), form.k)
        : form.byWeights();
  }

  private Optional<Dense> singularVectors() {
    boolean applies =
        space.unknowns.size() == 2
            && space.inputs.size() == 1
            && space
                .inputs
                .get(0)
                .operator()
                .filter(c -> c.operator() instanceof Coupling)
                .isPresent()
            && site.analysis.isBoundedByLinearization();
    return Optional.ofNullable(applies ? at.adjoint().factor(0) : null)
        .flatMap(factor -> top(multipleOf(0, factor.real(0, 0)), k));
  }

  /** H in the form that its products and factors are cheapest in. */
  private Eigenproblem fixedMatrix() {
    NepvOperator h = new NepvOperator(at).of(at, at.maximand.leaves);
    OptionalInt lone = h.loneOperator();
    if (lone.isPresent()) {
      return multipleOf(lone.getAsInt(), h.weight(lone.getAsInt()));
    }
    Optional<Operator> entries =
        space.hasDensePencil()
            ? Optional.of(new Operator.Full(h.toDense()))
            : h.toSparse().map(Operator.Sparse::new);
    return new Eigenproblem(
        entries.orElse(h), 1, space.metric, entries.isPresent() ? space::countProduct : () -> {});
  }

  private Eigenproblem multipleOf(int input, double weight) {
    return new Eigenproblem(
        space.inputs.get(input).operator().orElseThrow().operator(),
        weight,
        space.metric,
        space::countProduct);
  }

  private Optional<Dense> top(Eigenproblem problem, int count) {
    Options options = site.setting.options();
    return count == 0
        ? Optional.of(new Dense(space.n, 0))
        : new PartialEigen(
                options.tolerance(),
                space.isGraded(),
                RIVAL_PRICES * at.maximand.locgPrice(),
                site.setting.factoring(),
                new SplittableRandom(options.seed()))
            .find(problem, count);
  }

  private Optional<Dense> byWeights() {
    Dense factor =
        space.inputs.size() == 1 && space.operators().size() == 1 ? at.adjoint().factor(0) : null;
    if (factor == null) {
      return Optional.empty();
    }
    Eigen axes = Eigen.of(factor);
    double[] weights = axes.values;
    Dense result = at.maximand.zeros();
    for (int sign = 1; sign >= -1; sign -= 2) {
      int side = sign;
      int[] columns =
          IntStream.range(0, k)
              .filter(j -> (weights[j] >= 0) == (side > 0))
              .boxed()
              .sorted(Comparator.comparingDouble(j -> -side * weights[j]))
              .mapToInt(Integer::intValue)
              .toArray();
      Eigenproblem problem = multipleOf(0, side * factor.maxAbs());
      Dense vectors =
          top(problem, columns.length).map(basis -> ordered(problem, basis)).orElse(null);
      if (vectors == null) {
        return Optional.empty();
      }
      Indexing.addToColumns(1, vectors, columns, result);
    }
    return Optional.of(result.timesTranspose(axes.vectors));
  }

  /** The Ritz vectors of a basis, largest first. */
  private static Dense ordered(Eigenproblem problem, Dense basis) {
    if (basis.columns == 0) {
      return basis;
    }
    Dense image = basis.copy();
    problem.apply(basis, image);
    return basis.times(Eigen.of(basis.transposeTimes(image)).vectors);
  }
}
