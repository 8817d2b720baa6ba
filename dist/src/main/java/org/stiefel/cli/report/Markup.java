package org.stiefel.cli.report;

import com.google.common.html.HtmlEscapers;
import java.util.Arrays;
import java.util.Locale;
import org.stiefel.cli.output.Words;

/** HTML or SVG under construction. Text can enter only as an argument, and is then escaped. */
final class Markup {
  private final StringBuilder source = new StringBuilder();

  /** Appends a constant template, filled with numbers, other markup, or text. */
  @SuppressWarnings("AnnotateFormatMethod")
  Markup add(String template, Object... arguments) {
    Object[] safe = Arrays.stream(arguments).map(Markup::escape).toArray();
    source.append(String.format(Locale.ROOT, template, safe));
    return this;
  }

  private static Object escape(Object argument) {
    return argument instanceof Number || argument instanceof Markup
        ? argument
        : HtmlEscapers.htmlEscaper().escape(Words.printable(argument.toString()));
  }

  @Override
  public String toString() {
    return source.toString();
  }
}
