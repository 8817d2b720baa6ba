package org.stiefel.formats.table;

import static org.stiefel.formats.io.Failures.quote;
import static org.stiefel.formats.io.Failures.refuse;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.stiefel.InvalidInputException;
import org.stiefel.data.TableOptions;
import org.stiefel.internal.Text;

/** Which of a file's columns are the features, and which hold the labels and the row names. */
public final class Selection {
  private static final int NONE = Heading.NONE;
  private static final int SEVERAL = -2;
  private static final int NAMES_SHOWN = 100;

  /** Stands for the rows' names among the ignored columns, whatever their column is called. */
  private static final String ROW_NAMES = "row.names";

  private final Heading heading;
  final int[] features;
  final int label;
  final int rowNames;

  private Selection(Heading heading, int[] features, int label, int rowNames) {
    this.heading = heading;
    this.features = features;
    this.label = label;
    this.rowNames = rowNames;
  }

  static Selection of(Heading heading, TableOptions options) {
    Finder finder = new Finder(heading);
    int label = options.label().map(finder::byNameOrPosition).orElse(NONE);
    Set<Integer> left = new HashSet<>();
    boolean withoutNames = false;
    for (String name : options.ignored()) {
      if (name.equals(ROW_NAMES) && !finder.has(name)) {
        withoutNames = true;
      } else {
        left.add(finder.byNameOrPosition(name));
      }
    }
    // An id must be ignored so as not to be a feature; a spare column is ignored to be rid of it.
    int names = heading.rowNames();
    boolean unwanted =
        withoutNames || names == label || (left.contains(names) && heading.spare().contains(names));
    left.addAll(heading.spare());
    left.add(label);
    int[] features =
        IntStream.range(0, heading.names().size()).filter(j -> !left.contains(j)).toArray();
    if (features.length == 0) {
      throw refuse("no column is left to hold numbers; check the file and the ignored columns");
    }
    return new Selection(heading, features, label, unwanted ? NONE : names);
  }

  /** The same labels and row names, with these features. */
  Selection select(List<String> names) {
    Finder finder = new Finder(heading);
    return new Selection(
        heading, names.stream().mapToInt(finder::byName).toArray(), label, rowNames);
  }

  List<String> names() {
    return Arrays.stream(features).mapToObj(heading.names()::get).toList();
  }

  boolean hasLabel() {
    return label != NONE;
  }

  boolean hasRowNames() {
    return rowNames != NONE;
  }

  /** Whether the features are all the file's columns, in its order. */
  boolean isEverything() {
    return Arrays.equals(features, IntStream.range(0, heading.names().size()).toArray());
  }

  /** A column as a message names it. */
  String describe(int column) {
    String position = "column " + (column + 1);
    return heading.named() ? position + " (" + quote(heading.names().get(column)) + ")" : position;
  }

  /** Looks columns up: exactly, or else in any letter case where that is unambiguous. */
  private static final class Finder {
    private final Heading heading;
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> folded = new HashMap<>();

    Finder(Heading heading) {
      this.heading = heading;
      for (int j = 0; j < heading.names().size(); j++) {
        String name = heading.names().get(j);
        exact.put(name, j);
        folded.merge(fold(name), j, (first, second) -> SEVERAL);
      }
    }

    boolean has(String name) {
      return folded.containsKey(fold(name));
    }

    int byNameOrPosition(String name) {
      if (!has(name) && name.matches("[1-9][0-9]{0,8}")) {
        int position = Integer.parseInt(name);
        if (position <= exact.size()) {
          return position - 1;
        }
      }
      return byName(name);
    }

    int byName(String name) {
      int column = exact.getOrDefault(name, folded.getOrDefault(fold(name), NONE));
      if (column == SEVERAL) {
        throw refuse(
            "several columns are called %s in some letter case; spell it exactly", quote(name));
      }
      if (column == NONE) {
        throw unknown(name);
      }
      return column;
    }

    private InvalidInputException unknown(String name) {
      List<String> names = heading.names();
      if (!heading.named()) {
        return refuse(
            "there is no column %s: the file has no header, so its columns are 1 to %d",
            quote(name), names.size());
      }
      if (names.size() > NAMES_SHOWN) {
        return refuse(
            "unknown column %s; the %,d columns run from %s to %s",
            quote(name), names.size(), quote(names.get(0)), quote(names.get(names.size() - 1)));
      }
      return new InvalidInputException(Text.unknown("column", name, names));
    }

    private static String fold(String name) {
      return Cells.tidy(name).toLowerCase(Locale.ROOT);
    }
  }
}
