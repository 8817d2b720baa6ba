package org.stiefel.engine.nonsmooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.stiefel.engine.kinks.Envelope;
import org.stiefel.engine.kinks.Norms;
import org.stiefel.engine.manifold.Unknown;
import org.stiefel.engine.model.Hessian;
import org.stiefel.engine.model.Point;
import org.stiefel.engine.model.Stiffness;
import org.stiefel.engine.precondition.EntrywiseTangent;
import org.stiefel.engine.precondition.Preconditioner;
import org.stiefel.engine.precondition.TangentPreconditioner;
import org.stiefel.kernel.Dense;

/**
 * The envelopes that act on the entries of an unknown itself. Their part of the Hessian is nearly
 * diagonal, and makes a preconditioner; and they say which entries are zero.
 */
final class Penalties {
  private final Point point;
  private final List<Envelope> envelopes;

  /** For each, what its second derivative at an entry counts for in the Hessian. */
  private final List<Dense> weights = new ArrayList<>();

  /** The size of the rest of the Hessian in each row. */
  private double[] rest = {};

  /** All of that rest, where it is worth factoring. */
  private Optional<RowFactor> factor = Optional.empty();

  Penalties(Point point, List<Envelope> all) {
    this.point = point;
    envelopes = all.stream().filter(envelope -> envelope.unknown != Envelope.INDIRECT).toList();
  }

  boolean isEmpty() {
    return envelopes.isEmpty();
  }

  /** Whether there are any, with their weights. */
  boolean areWeighed() {
    return !weights.isEmpty();
  }

  private Dense partOf(Envelope envelope, Dense x) {
    Unknown unknown = point.maximand.space.unknowns.get(envelope.unknown);
    return unknown.of(x);
  }

  /**
   * Finds the weights at the point. They depend on all that the formula does with an envelope's
   * value, so they come from Hessian products in which the envelope's own curvature is set.
   */
  void weigh() {
    if (isEmpty()) {
      return;
    }
    SplittableRandom random = new SplittableRandom(0);
    Dense signs = new Dense(point.x().rows, point.x().columns);
    for (Unknown unknown : point.maximand.space.unknowns) {
      unknown.of(signs).map(any -> random.nextBoolean() ? 1 : -1);
    }
    Dense v = signs.in(point.x().field());
    Hessian hessian = new Hessian(point);
    envelopes.forEach(envelope -> envelope.probe(0));
    Dense without = v.zerosLike();
    hessian.apply(v, without);
    weights.clear();
    for (Envelope envelope : envelopes) {
      Dense with = v.zerosLike();
      envelope.probe(envelope.curvature());
      hessian.apply(v, with);
      envelope.probe(0);
      weights.add(partOf(envelope, with.add(-1, without).abs()).scale(1 / envelope.curvature()));
    }
    envelopes.forEach(envelope -> envelope.probe(Double.NaN));
    if (envelopes.stream().allMatch(envelope -> envelope.kink() == Norms.ROWS)) {
      factor = RowFactor.at(point);
    }
    if (point.isSteep() && !point.maximand.space.hasSeveralUnknowns()) {
      rest = new Stiffness(point).ofRows();
    } else {
      rest = new double[v.rows];
      // Gradients are scaled to be near 1, so their rounding is the least that can be divided by.
      Arrays.fill(rest, Math.max(without.norm() / v.norm(), Math.ulp(1.0)));
    }
  }

  /** For blunt envelopes, whose curvature moves from entry to entry with every step. */
  Preconditioner coarse() {
    boolean plain = !point.isSteep() && point.maximand.space.metrics().isEmpty();
    if (plain && !point.maximand.space.hasSeveralUnknowns()) {
      return Preconditioner.onTangents(
          (at, multiplier) -> new TangentPreconditioner.Orthogonal(at.x(), false));
    }
    weigh();
    return preconditioner();
  }

  /** Divides by the diagonal of the Hessian, for the weights that were found last. */
  Preconditioner preconditioner() {
    Dense factors = new Dense(point.x().rows, point.x().columns);
    return Preconditioner.onTangents(
        (at, multiplier) -> {
          for (int i = 0; i < factors.rows; i++) {
            Arrays.fill(
                factors.data,
                i * factors.columns,
                (i + 1) * factors.columns,
                factor.isPresent() ? 0 : rest[i]);
          }
          for (int e = 0; e < envelopes.size(); e++) {
            addStiffness(envelopes.get(e), weights.get(e), partOf(envelopes.get(e), factors));
          }
          return factor.isPresent()
              ? factor.get().tangent(at, factors)
              : EntrywiseTangent.of(at, factors.map(stiffness -> 1 / stiffness));
        });
  }

  /** In single precision, weights that differ only by rounding are equal, which saves work. */
  private static void addStiffness(Envelope envelope, Dense weights, Dense out) {
    double curvature = envelope.curvature();
    for (int i = 0; i < out.rows; i++) {
      for (int j = 0; j < out.columns; j++) {
        double weight = (float) weights.get(i, j);
        out.increment(i, j, weight * curvature * envelope.stiffnessOf(i * out.columns + j));
      }
    }
  }

  /** A matrix like P, with 0 at the penalized {@link Envelope#zeros}, and else 1. */
  Dense support(double error) {
    Dense support = new Dense(point.x().rows, point.x().columns).map(any -> 1);
    for (int e = 0; e < envelopes.size(); e++) {
      boolean[] zeros = envelopes.get(e).zeros(error);
      Dense part = partOf(envelopes.get(e), support);
      for (int i = 0; i < part.rows; i++) {
        for (int j = 0; j < part.columns; j++) {
          if (zeros[i * part.columns + j] && weights.get(e).get(i, j) > 0) {
            part.set(i, j, 0);
          }
        }
      }
    }
    return support;
  }
}
