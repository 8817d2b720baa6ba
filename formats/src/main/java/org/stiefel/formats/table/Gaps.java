package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.refuse;

import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** The rows of one pass that lack a number or a label: refused, or dropped and counted. */
public final class Gaps {
  private final Policy policy;
  private long count;
  private String first = "";

  /** What becomes of such a row. */
  enum Policy {
    DROP,
    REFUSE,
    /** A matrix has no options that would leave anything out. */
    REFUSE_MATRIX
  }

  Gaps(Policy policy) {
    this.policy = policy;
  }

  static Policy policy(boolean dropMissing) {
    return dropMissing ? Policy.DROP : Policy.REFUSE;
  }

  /** Drops a row or refuses the file; {@code inFeature} if leaving a column out would help. */
  void report(Supplier<String> problem, boolean inFeature) {
    if (policy == Policy.REFUSE_MATRIX) {
      throw refuse("%s; a matrix needs a finite number in every cell", problem.get());
    }
    if (policy == Policy.REFUSE) {
      throw refuse(
          "%s; correct it, or leave out such rows with --drop-missing%s",
          problem.get(), inFeature ? " or the column with --ignore" : "");
    }
    if (count++ == 0) {
      first = problem.get();
    }
  }

  /** Ends a pass that kept this many rows, and returns its notices. */
  List<String> finish(long kept) {
    if (kept == 0) {
      throw count == 0
          ? refuse("it has no rows of numbers; check the file")
          : refuse(
              "every row was dropped, the first because %s; leave out that column with --ignore",
              first);
    }
    return count == 0
        ? List.of()
        : List.of(
            String.format(
                Locale.ROOT,
                "%,d of %,d rows dropped, the first because %s",
                count,
                count + kept,
                first));
  }
}
