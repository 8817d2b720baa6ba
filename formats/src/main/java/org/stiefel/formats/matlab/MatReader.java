package org.stiefel.formats.matlab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.stiefel.formats.io.Failures.damaged;
import static org.stiefel.formats.io.Failures.refuse;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.stiefel.formats.io.Source;
import org.stiefel.matrix.Operand;

/** Finds a variable in a MAT-file, and reads no other's data. */
final class MatReader {
  static final int HEADER_BYTES = 128;

  private static final int INFLATER_BUFFER = 1 << 14;

  private final FileChannel channel;
  private final InputStream file;
  private final Inflater inflater;
  private final ByteOrder order;

  /** A variable, and the position of its element in the file. */
  private record Listing(Variable variable, long position) {}

  private MatReader(FileChannel channel, Inflater inflater) throws IOException {
    this.channel = channel;
    this.file = Channels.newInputStream(channel);
    this.inflater = inflater;
    this.order = order(new String(file.readNBytes(HEADER_BYTES), ISO_8859_1));
  }

  static Operand read(Source source) throws IOException {
    Inflater inflater = new Inflater();
    try (FileChannel channel = FileChannel.open(source.file())) {
      MatReader reader = new MatReader(channel, inflater);
      Map<String, Listing> all = reader.list();
      List<String> numeric =
          all.values().stream()
              .map(Listing::variable)
              .filter(Variable::isNumeric)
              .map(Variable::name)
              .toList();
      String name = source.choose("variable", List.copyOf(all.keySet()), numeric);
      return reader.matrix(Objects.requireNonNull(all.get(name)).position());
    } finally {
      inflater.end();
    }
  }

  private static ByteOrder order(String header) throws EOFException {
    if (header.startsWith("MATLAB 7.3") || header.startsWith("\u0089HDF")) {
      throw refuse(
          "this is a MAT-file of version 7.3, which is HDF5; save it with save(file, '-v7')");
    }
    if (header.length() == HEADER_BYTES && header.endsWith("\0\1IM")) {
      return ByteOrder.LITTLE_ENDIAN;
    }
    if (header.length() == HEADER_BYTES && header.endsWith("\1\0MI")) {
      return ByteOrder.BIG_ENDIAN;
    }
    if (header.length() < HEADER_BYTES && header.startsWith("MATLAB")) {
      throw new EOFException();
    }
    throw refuse(
        "this is not a MAT-file of version 5 to 7, but perhaps of version 4, or text; save it with"
            + " save(file, '-v7')");
  }

  private Map<String, Listing> list() throws IOException {
    Map<String, Listing> all = new LinkedHashMap<>();
    for (long position = HEADER_BYTES; position < channel.size(); ) {
      Element element = elementAt(position);
      long end = position + Element.TAG_BYTES + element.bytes();
      if (end > channel.size()) {
        throw new EOFException();
      }
      Variable variable = Variable.read(content(element), order);
      if (!variable.name().isEmpty()) { // the nameless one is MATLAB's store of objects
        all.put(variable.name(), new Listing(variable, position));
      }
      position = end;
    }
    return all;
  }

  private Operand matrix(long position) throws IOException {
    Element element = elementAt(position);
    InputStream content = content(element);
    Operand matrix = Variable.read(content, order).readMatrix(content, order);
    if (element.code() == Element.COMPRESSED) {
      content.transferTo(OutputStream.nullOutputStream()); // the checksum comes last
    } else if (channel.position() > position + Element.TAG_BYTES + element.bytes()) {
      throw damaged("a variable's data runs past its end");
    }
    return matrix;
  }

  private Element elementAt(long position) throws IOException {
    channel.position(position);
    return Element.read(file, order);
  }

  private InputStream content(Element element) throws IOException {
    Element matrix = element;
    if (element.code() == Element.COMPRESSED) {
      inflater.reset();
      matrix = Element.read(new InflaterInputStream(file, inflater, INFLATER_BUFFER), order);
    }
    if (matrix.code() != Element.MATRIX) {
      throw damaged("an element of type " + matrix.code() + " stands where a variable belongs");
    }
    return matrix.content();
  }
}
