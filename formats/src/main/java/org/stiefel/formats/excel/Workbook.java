package org.stiefel.formats.excel;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.stiefel.formats.table.Cells;

/**
 * What the sheets of a workbook share.
 *
 * @param strings the texts that cells refer to by number
 */
record Workbook(Path file, List<Sheet> sheets, List<String> strings, Dates dates) {
  /** A sheet, and the part that holds its cells. */
  record Sheet(String name, boolean visible, String part) {}

  /** A reference from one part to another. */
  private record Link(String id, String type, String target) {}

  static Workbook read(Path file) throws IOException {
    String main = target(links(file, ""), "officeDocument", "xl/workbook.xml");
    List<Link> links = links(file, main);
    Map<String, String> parts = new HashMap<>();
    links.forEach(link -> parts.put(link.id, link.target));

    List<Sheet> sheets = new ArrayList<>();
    boolean from1904 = false;
    try (Part part = Part.open(file, main)) {
      while (part.nextWithin(0)) {
        if (part.is("workbookPr")) {
          from1904 |= List.of("1", "true").contains(part.attribute("date1904"));
        } else if (part.is("sheet") && parts.containsKey(part.attribute("id"))) {
          boolean visible = List.of("", "visible").contains(part.attribute("state"));
          sheets.add(new Sheet(part.attribute("name"), visible, parts.get(part.attribute("id"))));
        }
      }
    }
    return new Workbook(
        file,
        sheets,
        strings(file, target(links, "sharedStrings", "xl/sharedStrings.xml")),
        new Dates(dateStyles(file, target(links, "styles", "xl/styles.xml")), from1904));
  }

  /** The links of a part; "" stands for the whole file. */
  private static List<Link> links(Path file, String from) throws IOException {
    String folder = from.substring(0, from.lastIndexOf('/') + 1);
    String name = folder + "_rels/" + from.substring(folder.length()) + ".rels";
    List<Link> links = new ArrayList<>();
    try (Part part = Part.find(file, name).orElse(null)) {
      while (part != null && part.next("Relationship")) {
        String target = resolve(folder, part.attribute("Target"));
        links.add(new Link(part.attribute("Id"), part.attribute("Type"), target));
      }
    }
    return links;
  }

  private static String resolve(String folder, String target) {
    Deque<String> steps = new ArrayDeque<>();
    for (String step : (target.startsWith("/") ? target : folder + target).split("[/\\\\]", -1)) {
      if (step.equals("..")) {
        steps.pollLast();
      } else if (!step.isEmpty() && !step.equals(".")) {
        steps.add(step);
      }
    }
    return String.join("/", steps);
  }

  private static String target(List<Link> links, String type, String usual) {
    return links.stream()
        .filter(link -> link.type.endsWith("/" + type))
        .map(Link::target)
        .findFirst()
        .orElse(usual);
  }

  private static List<String> strings(Path file, String name) throws IOException {
    List<String> strings = new ArrayList<>();
    try (Part part = Part.find(file, name).orElse(null)) {
      while (part != null && part.next("si")) {
        strings.add(Cells.tidy(part.richText()));
      }
    }
    return strings;
  }

  /** The styles, by number, that show a cell as a date or a time. */
  private static BitSet dateStyles(Path file, String name) throws IOException {
    Map<Integer, String> custom = new HashMap<>();
    BitSet dates = new BitSet();
    try (Part part = Part.find(file, name).orElse(null)) {
      while (part != null && part.nextWithin(0)) {
        int depth = part.depth();
        if (part.is("numFmts")) {
          while (part.nextWithin(depth, "numFmt")) {
            custom.put(part.attribute("numFmtId", 0), part.attribute("formatCode"));
          }
        } else if (part.is("cellXfs")) {
          for (int style = 0; part.nextWithin(depth, "xf"); style++) {
            int format = part.attribute("numFmtId", 0);
            String code = custom.get(format);
            dates.set(style, code == null ? Dates.isBuiltIn(format) : Dates.isShownBy(code));
          }
        }
      }
    }
    return dates;
  }
}
