package org.stiefel.applications.validation;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import org.stiefel.InvalidInputException;
import org.stiefel.applications.statistics.Moments;
import org.stiefel.applications.statistics.Observations;
import org.stiefel.data.Batch;

/**
 * A random division of the samples into folds, whose sizes differ by at most one in all and within
 * each class. No fold of any row is stored: every pass draws the same folds again from the seed.
 */
public final class Folds {
  /** Two samples always correlate perfectly. */
  private static final int FEWEST_TO_CORRELATE = 3;

  final Observations samples;
  final int count;
  private final Map<String, Long> classes;
  private final long seed;

  /** Divides samples that have so many members in each class. */
  public Folds(Observations samples, Map<String, Long> classes, int count, long seed) {
    this.samples = samples;
    this.classes = new TreeMap<>(classes);
    this.count = count;
    this.seed = seed;
    if (count > size()) {
      throw new InvalidInputException(
          "%d folds need as many samples, but %s has %d; lower --cv"
              .formatted(count, samples.rows().name(), size()));
    }
  }

  private long size() {
    return classes.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Refuses folds that are too small to have a correlation. */
  void requireRoomToCorrelate() {
    if (size() / count < FEWEST_TO_CORRELATE) {
      throw new InvalidInputException(
          "a correlation needs %d samples in each fold, but there are %d for %d folds; lower --cv"
              .formatted(FEWEST_TO_CORRELATE, size(), count));
    }
  }

  /** The samples of all other folds. */
  public Observations without(int fold) {
    return new Observations(samples.schemas(), new TrainingTable(this, fold));
  }

  /** Starts a pass. The function takes its batches in order, and gives the fold of each row. */
  Function<Batch, int[]> draw() {
    SplittableRandom random = new SplittableRandom(seed);
    Map<String, Urn> urns = new HashMap<>();
    long dealt = 0;
    for (Map.Entry<String, Long> members : classes.entrySet()) {
      urns.put(members.getKey(), new Urn(members.getValue(), dealt));
      dealt += members.getValue();
    }
    return batch -> {
      int[] folds = new int[batch.values().rows()];
      for (int i = 0; i < folds.length; i++) {
        Urn urn = urns.get(batch.labels().isEmpty() ? Moments.UNLABELLED : batch.labels().get(i));
        if (urn == null || urn.left == 0) {
          throw new InvalidInputException(
              samples.rows().name()
                  + " had other samples when it was read again; it must not change during the fit");
        }
        folds[i] = urn.draw(random);
      }
      return folds;
    };
  }

  /** The places that one class has left in each fold, which are drawn without replacement. */
  private final class Urn {
    private final long[] places = new long[count];
    private long left;

    /** Deals the places round the folds, going on from where the classes before have stopped. */
    Urn(long members, long dealt) {
      left = members;
      for (int turn = 0; turn < count; turn++) {
        places[(int) ((dealt + turn) % count)] = members / count + (turn < members % count ? 1 : 0);
      }
    }

    int draw(SplittableRandom random) {
      long place = random.nextLong(left--);
      int fold = 0;
      while (place >= places[fold]) {
        place -= places[fold++];
      }
      places[fold]--;
      return fold;
    }
  }
}
