package org.stiefel.formats.excel;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;

/** A cursor over the elements of one XML file in a workbook. Namespaces are ignored. */
final class Part implements Closeable {
  private final ZipFile zip;
  private final XMLStreamReader xml;
  private int depth;

  private Part(ZipFile zip, XMLStreamReader xml) {
    this.zip = zip;
    this.xml = xml;
  }

  /** The part of this name, in any letter case, if the workbook has one. */
  static Optional<Part> find(Path file, String name) throws IOException {
    ZipFile zip = new ZipFile(file.toFile());
    try {
      Optional<? extends ZipEntry> entry =
          zip.stream()
              .filter(e -> e.getName().replace('\\', '/').equalsIgnoreCase(name))
              .findFirst();
      if (entry.isEmpty()) {
        zip.close();
        return Optional.empty();
      }
      XMLInputFactory factory = new InputFactoryImpl();
      factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
      // Lazy parsing would report bad text by unchecked exceptions.
      factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
      return Optional.of(
          new Part(zip, factory.createXMLStreamReader(zip.getInputStream(entry.get()))));
    } catch (IOException | XMLStreamException e) {
      zip.close();
      throw malformed(e);
    }
  }

  /** The part of this name, which a workbook cannot do without. */
  static Part open(Path file, String name) throws IOException {
    return find(file, name).orElseThrow(() -> malformed(null));
  }

  static InvalidInputException malformed(@Nullable Exception cause) {
    String message =
        "this is not a well-formed workbook; open it in a spreadsheet, and save it again as .xlsx"
            + " or CSV";
    return cause == null
        ? new InvalidInputException(message)
        : new InvalidInputException(message, cause);
  }

  /** How many elements are open, the current one included. */
  int depth() {
    return depth;
  }

  /** Moves to the next element within the one at this depth; false once that has ended. */
  boolean nextWithin(int outer) {
    try {
      while (xml.hasNext()) {
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          depth++;
          return true;
        }
        if (event == XMLStreamConstants.END_ELEMENT && --depth < outer) {
          return false;
        }
      }
      return false;
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  /** Moves to the next element of this name within the one at this depth. */
  boolean nextWithin(int outer, String name) {
    while (nextWithin(outer)) {
      if (is(name)) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next element of this name, wherever it is. */
  boolean next(String name) {
    return nextWithin(0, name);
  }

  boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  /** An attribute of the current element; "" if it has none of this name. */
  String attribute(String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  /** An attribute that is a whole number. */
  int attribute(String name, int otherwise) {
    String text = attribute(name);
    return text.isEmpty() ? otherwise : whole(text);
  }

  static int whole(String text) {
    try {
      return Integer.parseInt(text.strip());
    } catch (NumberFormatException e) {
      throw malformed(e);
    }
  }

  /** Reads the current element, which holds only text, to its end. */
  String text() {
    try {
      depth--;
      return xml.getElementText();
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  /** Reads a string to its end: its runs of text, without the guides to their pronunciation. */
  String richText() {
    StringBuilder text = new StringBuilder();
    int outer = depth;
    boolean phonetic = false;
    while (nextWithin(outer)) {
      phonetic = depth == outer + 1 ? is("rPh") : phonetic;
      if (is("t") && !phonetic) {
        text.append(text());
      }
    }
    return text.toString();
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
