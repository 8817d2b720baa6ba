package org.stiefel.spark;

import java.util.Iterator;
import java.util.Objects;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.statistics.Moments;
import org.stiefel.applications.statistics.Pair;
import org.stiefel.applications.statistics.Side;
import org.stiefel.applications.statistics.Summary;
import org.stiefel.applications.statistics.Treatment;
import org.stiefel.kernel.Parallel;

/** One pass that forms the covariance, from the same moments as a fit on one machine. */
record MomentRoute(Samples samples, Summary summary) implements Route {
  /** A wider scatter matrix would not go into the 2 GB that Spark can send as one result. */
  private static final int WIDEST = 16_000;

  static MomentRoute of(Samples samples) {
    int width = samples.width();
    if (width > WIDEST) {
      throw new InvalidInputException(
          "%s: %d features are too many for the route 'moments', which takes %d; choose 'operator'"
              .formatted(samples.first().name(), width, WIDEST));
    }
    Moments moments =
        samples
            .tree()
            .reduce(samples.rows(), part -> momentsOf(part, width), (a, b) -> a.merge(b).flush());
    return new MomentRoute(samples, moments.summary());
  }

  /** Keeps to one thread, since Spark has given the other cores to other tasks. */
  private static Moments momentsOf(Iterator<Sample> part, int width) {
    return Parallel.limitedTo(
        1,
        () -> {
          Moments moments = new Moments(width);
          part.forEachRemaining(sample -> moments.add(sample.values.toArray(), sample.label));
          return moments.flush();
        });
  }

  @Override
  public Side side(Treatment treatment) {
    return samples.side(summary, treatment);
  }

  @Override
  public Pair pair(Treatment ofX, Treatment ofY) {
    return Pair.of(samples.first(), ofX, Objects.requireNonNull(samples.second()), ofY, summary);
  }
}
