package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.quote;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.stiefel.data.Batch;
import org.stiefel.matrix.Matrix;

/** Finds, during one pass, the features that only number the rows. */
final class RowCounters {
  /** A measurement seldom rises by exactly 1 over so many rows. */
  private static final int ENOUGH_ROWS = 5;

  private static final int COLUMNS_SHOWN = 5;

  /** What pandas, readr and R call an index that was saved and read back as a column. */
  private static final Pattern SAVED_INDEX =
      Pattern.compile("Unnamed: 0(\\.\\d+)*|level_0|\\.\\.\\.1|Row\\.names");

  private static final Pattern ID =
      Pattern.compile(
          "(?i:(.*["
              + " _.-])?(id|idx|nr\\.?|no\\.)|index|#|(row|sample|subject|patient|case|record|obs)["
              + " _.-]?(id|index|no|num|number|names?)?)|.*\\p{Ll}I[dD]");

  private final Heading heading;
  private final int[] features;

  /** The features, by their places in a batch, that are called ids and may well be. */
  private final TreeSet<Integer> ids = new TreeSet<>();

  /** The features that have risen by 1 with each row so far, and their values at position 0. */
  private int[] rising = new int[0];

  private double[] origins = new double[0];
  private long rows;

  RowCounters(Heading heading, Selection selection) {
    this.heading = heading;
    this.features = selection.features;
  }

  /** Whether a column of this name is meant to tell the rows apart. */
  static boolean isIdName(String name) {
    return SAVED_INDEX.matcher(name).matches() || ID.matcher(name).matches();
  }

  void add(Batch batch) {
    Matrix values = batch.values();
    if (rows == 0) {
      origins = new double[features.length];
      Arrays.setAll(origins, j -> values.get(0, j) - (double) batch.position(0));
      rising = IntStream.range(0, features.length).filter(j -> isWhole(origins[j])).toArray();
      Arrays.stream(rising).filter(j -> isId(j, values)).forEach(ids::add);
    }
    rising = Arrays.stream(rising).filter(j -> rises(j, batch)).toArray();
    rows += values.rows();
  }

  private boolean rises(int feature, Batch batch) {
    for (int i = 0; i < batch.values().rows(); i++) {
      if (batch.values().get(i, feature) != origins[feature] + (double) batch.position(i)) {
        return false;
      }
    }
    return true;
  }

  /** The first batch must do, since memory may not grow with the rows. */
  private boolean isId(int feature, Matrix values) {
    String name = name(feature);
    // R reads a saved index back as X, but X beside Y is a coordinate.
    boolean byR = name.equals("X") && features[feature] <= 1 && !heading.names().contains("Y");
    if (!byR && !isIdName(name)) {
      return false;
    }
    double[] numbers = values.columns(feature, feature + 1).toRowMajor();
    return SAVED_INDEX.matcher(name).matches()
        || Arrays.stream(numbers).filter(RowCounters::isWhole).distinct().count() == numbers.length;
  }

  private static boolean isWhole(double value) {
    return value == Math.rint(value);
  }

  private String name(int feature) {
    return heading.names().get(features[feature]);
  }

  /** Ends the pass. */
  List<String> notices() {
    TreeSet<Integer> found = new TreeSet<>(ids);
    if (rows >= ENOUGH_ROWS) {
      Arrays.stream(rising).forEach(found::add);
    }
    return found.stream()
        .limit(COLUMNS_SHOWN)
        .map(this::name)
        .map(name -> heading.named() ? quote(name) : name)
        .map(
            name ->
                "column %s only numbers the rows, but was used as a feature; leave it out with --ignore %s%s"
                    .formatted(name, name, heading.named() ? "" : ", which holds for every table"))
        .toList();
  }
}
