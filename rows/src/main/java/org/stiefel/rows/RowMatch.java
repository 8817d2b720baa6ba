package org.stiefel.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.data.Table;

/**
 * Which rows of two tables are the same sample. A reader pairs rows by position while their names
 * agree, and asks for {@link #partners} at the first that do not. So tables in the same order are
 * read once, and names are held in memory only for tables in different orders.
 */
public final class RowMatch {
  private static final int EXAMPLES = 3;

  /** What R and pandas call the columns of a vector or a matrix that has no names. */
  private static final Pattern MADE_UP = Pattern.compile("x|V1(,V2.*)?|0(,1.*)?");

  private final Table left;
  private final Table right;
  private final String otherRemedy;
  private boolean settled;
  private int @Nullable [] partners;
  private volatile List<String> notices = List.of();

  /** Matches two tables; messages offer to pair their rows by position instead. */
  public RowMatch(Table left, Table right) {
    this(left, right, "; to pair the rows by position, give --ignore row.names");
  }

  /** Matches two tables; messages end in {@code otherRemedy}. */
  public RowMatch(Table left, Table right, String otherRemedy) {
    this.left = left;
    this.right = right;
    this.otherRemedy = otherRemedy;
  }

  /** Whether there are names to compare. */
  public boolean bothNamed() {
    return left.hasRowNames() && right.hasRowNames();
  }

  /** What was done about the names, as far as the rows have been read. */
  public List<String> notices() {
    return notices;
  }

  /** Takes note of a row of the only table with names, which may do more than count the rows. */
  public void glance(String name, long position) {
    Table named = left.hasRowNames() ? left : right;
    if (notices.isEmpty() && !GuessedNames.in(named)) {
      long number = Numbering.parse(name);
      if (number != position && number != position + 1) {
        notices = List.of(byPosition("only " + named.name() + " names its rows"));
      }
    }
  }

  /**
   * For each position of the left table that of the right one, or −1 where a table has dropped the
   * row. Empty if rows go by position.
   *
   * @throws InvalidInputException if the names differ, or repeat in different orders
   */
  public synchronized Optional<int[]> partners() {
    if (!settled) {
      partners = goByPosition() ? null : byName();
      settled = true;
    }
    return Optional.ofNullable(partners);
  }

  private boolean goByPosition() {
    Numbering ofLeft = new Numbering();
    Numbering ofRight = new Numbering();
    boolean same = true;
    try (RowCursor x = RowCursor.bare(left);
        RowCursor y = RowCursor.bare(right)) {
      while (x.available() + y.available() > 0) {
        int order = Long.compare(position(x), position(y));
        same &= order != 0 || x.name().equals(y.name());
        if (order <= 0) {
          ofLeft.take(x);
        }
        if (order >= 0) {
          ofRight.take(y);
        }
      }
    }
    if (same || (ofLeft.counts() && ofRight.counts())) {
      return true;
    }
    if (onlyCounts(left, ofLeft, right, ofRight) || onlyCounts(right, ofRight, left, ofLeft)) {
      return true;
    }
    // Ids of two kinds are no fault, so they must not cost the memory that examples would.
    boolean unrelated = isGuess() && ofLeft.surelyDiffers(ofRight);
    if (unrelated) {
      notices = List.of(byPosition("their first columns hold different names"));
    }
    return unrelated;
  }

  private boolean isGuess() {
    return GuessedNames.in(left) || GuessedNames.in(right);
  }

  private static long position(RowCursor rows) {
    return rows.available() > 0 ? rows.position() : Long.MAX_VALUE;
  }

  /**
   * The numbers that R and pandas give rows say nothing, unless the other table shuffles them. Even
   * then they say nothing in a bare array, which gets fresh numbers in whatever order it is saved.
   */
  private boolean onlyCounts(Table table, Numbering own, Table other, Numbering others) {
    boolean sameKind = GuessedNames.in(table) || !GuessedNames.in(other);
    boolean fresh = wasBareArray(table) && !wasBareArray(other);
    if (!own.counts() || (others.shuffles() && sameKind && !fresh)) {
      return false;
    }
    notices = List.of(byPosition(table.name() + " only numbers its rows"));
    return true;
  }

  private static boolean wasBareArray(Table table) {
    return table.hasHeader() && MADE_UP.matcher(String.join(",", table.columns())).matches();
  }

  private String byPosition(String why) {
    return "the rows of %s and %s were paired by position, since %s; check that they are in the same order"
        .formatted(left.name(), right.name(), why);
  }

  private int @Nullable [] byName() {
    Roster x = new Roster(left);
    Roster y = new Roster(right);
    boolean guessed = isGuess();
    String remedy = guessed ? "" : otherRemedy;
    Optional<String> obstacle = x.difference(y).or(x::repetition).or(y::repetition);
    if (obstacle.isPresent() && guessed) {
      notices = List.of(byPosition(obstacle.get()));
      return null;
    }
    if (obstacle.isPresent()) {
      throw new InvalidInputException(
          "the rows of %s and %s cannot be matched by name: %s. Give each sample one name of its own in both%s"
              .formatted(left.name(), right.name(), obstacle.get(), remedy));
    }
    notices =
        List.of(
            "%s and %s list their rows in different orders, so the rows were matched by name%s"
                .formatted(left.name(), right.name(), remedy));
    int[] found = new int[x.end];
    Arrays.fill(found, -1);
    x.positions.forEach((name, position) -> found[position] = y.positions.getOrDefault(name, -1));
    return found;
  }

  /** What a pass shows of a table's names without holding them, above all whether they count. */
  private static final class Numbering {
    /** Any number of this many digits is a long. */
    private static final int MOST_DIGITS = 18;

    private boolean fromZero = true;
    private boolean fromOne = true;
    private long least = Long.MAX_VALUE;
    private long greatest = -1;
    private long end;
    private long seen;

    /** The same for the same names in any order. */
    private long checksum;

    /** The whole number that a name is, or −1. */
    static long parse(String name) {
      boolean digits = !name.isEmpty() && name.length() <= MOST_DIGITS;
      for (int i = 0; digits && i < name.length(); i++) {
        digits = name.charAt(i) >= '0' && name.charAt(i) <= '9';
      }
      return digits ? Long.parseLong(name) : -1;
    }

    void take(RowCursor rows) {
      long number = parse(rows.name());
      end = rows.position() + 1;
      fromZero &= number == end - 1;
      fromOne &= number == end;
      least = Math.min(least, number);
      greatest = Math.max(greatest, number);
      seen++;
      checksum += rows.name().hashCode();
      rows.advance();
    }

    boolean surelyDiffers(Numbering other) {
      return seen == end && other.seen == other.end && checksum != other.checksum;
    }

    boolean counts() {
      return fromZero || fromOne;
    }

    /** A row without its label is unseen, and may be the one with the least or greatest number. */
    boolean shuffles() {
      return least >= 0 && greatest <= end && greatest - least + 1 >= seen;
    }
  }

  /** A table's names, in memory. */
  private static final class Roster {
    private final String table;
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final List<String> repeated = new ArrayList<>();
    private int end;

    /** The rows that were dropped for lack of a label, whose names are unknown. */
    private int unseen;

    Roster(Table source) {
      table = source.name();
      try (RowCursor rows = RowCursor.bare(source)) {
        for (; rows.available() > 0; rows.advance()) {
          int position = Math.toIntExact(rows.position());
          unseen += position - end;
          end = position + 1;
          if (positions.putIfAbsent(rows.name(), position) != null) {
            repeated.add(rows.name());
          }
        }
      }
    }

    Optional<String> difference(Roster other) {
      List<String> parts = new ArrayList<>();
      surplus(other).ifPresent(parts::add);
      other.surplus(this).ifPresent(parts::add);
      return parts.isEmpty() ? Optional.empty() : Optional.of(String.join(", and ", parts));
    }

    private Optional<String> surplus(Roster other) {
      List<String> own =
          positions.keySet().stream().filter(name -> !other.positions.containsKey(name)).toList();
      return own.size() > other.unseen
          ? Optional.of("only " + table + " has " + some(own))
          : Optional.empty();
    }

    Optional<String> repetition() {
      return repeated.isEmpty()
          ? Optional.empty()
          : Optional.of(
              "their orders differ and %s repeats %s"
                  .formatted(table, some(repeated.stream().distinct().toList())));
    }

    private static String some(Collection<String> names) {
      int more = names.size() - EXAMPLES;
      return names.stream().limit(EXAMPLES).collect(Collectors.joining("', '", "'", "'"))
          + (more > 0 ? " and " + more + " more" : "");
    }
  }
}
