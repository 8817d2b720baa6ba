package org.stiefel.formats.excel;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.BitSet;
import java.util.regex.Pattern;
import org.stiefel.internal.Text;

/**
 * A sheet stores a date as a number of days, and only the cell's format tells that it is one.
 *
 * @param styles the styles whose format is that of a date or a time
 * @param from1904 whether days count from 1904, as on old Macs, rather than from 1900
 */
record Dates(BitSet styles, boolean from1904) {
  /** Quoted and escaped text, padding, and colours, conditions and locales, but not [h] or [mm]. */
  private static final Pattern LITERAL =
      Pattern.compile("(?i)\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|standard");

  private static final Pattern FRACTION_OF_SECOND = Pattern.compile("(?i)(?<=s]?)[.,]0+");
  private static final Pattern FIELD = Pattern.compile("(?i)[ymdhs]");
  private static final Pattern DIGIT = Pattern.compile("[0#?]");

  private static final int SECONDS_PER_DAY = 86_400;

  /** The day after 31 December 9999, where a spreadsheet's calendar ends. */
  private static final int END_OF_CALENDAR = 2_958_466;

  /** Spreadsheets count a 29 February 1900, their day 60, that never was. */
  private static final int FALSE_LEAP_DAY = 60;

  /** The built-in formats of dates and times in ECMA-376: Western, East Asian and Thai. */
  static boolean isBuiltIn(int id) {
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 45 && id <= 47)
        || (id >= 50 && id <= 58)
        || (id >= 71 && id <= 81);
  }

  /** Whether a custom format shows fields of a date or a time, and no plain digits. */
  static boolean isShownBy(String code) {
    String bare = LITERAL.matcher(code).replaceAll("").split(";", -1)[0];
    return FIELD.matcher(bare).find()
        && !DIGIT.matcher(FRACTION_OF_SECOND.matcher(bare).replaceAll("")).find();
  }

  boolean isStyle(int style) {
    return style >= 0 && styles.get(style);
  }

  /** A number of days as pandas writes it: a date, a time, or both. */
  String text(double days) {
    if (!(days >= 0 && days < END_OF_CALENDAR)) {
      return Text.number(days) + " days";
    }
    LocalDate origin =
        from1904
            ? LocalDate.of(1904, 1, 1)
            : LocalDate.of(1899, 12, days < FALSE_LEAP_DAY ? 31 : 30);
    LocalDateTime moment = origin.atStartOfDay().plusSeconds(Math.round(days * SECONDS_PER_DAY));
    String time = DateTimeFormatter.ISO_LOCAL_TIME.format(moment);
    if (days < 1) {
      return time;
    }
    return moment.toLocalDate()
        + (moment.toLocalTime().equals(LocalTime.MIDNIGHT) ? "" : " " + time);
  }

  /** The same for a date that is stored as ISO 8601 text. */
  static String text(String iso) {
    return iso.replaceFirst("T00:00:00(\\.0+)?Z?$", "").replace('T', ' ').strip();
  }
}
