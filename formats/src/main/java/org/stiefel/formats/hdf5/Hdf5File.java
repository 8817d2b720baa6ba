package org.stiefel.formats.hdf5;

import static org.stiefel.formats.io.Failures.damaged;
import static org.stiefel.formats.io.Failures.refuse;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Link;
import io.jhdf.api.Node;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.links.SoftLink;
import io.jhdf.nio.FileChannelFromSeekableByteChannel;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.formats.io.Conversion;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.variables.Characters;
import org.stiefel.formats.variables.NumberArray;
import org.stiefel.formats.variables.Variable;
import org.stiefel.formats.variables.VariableFormat.Visit;

/** The groups and datasets of an open HDF5 file, as variables. */
record Hdf5File(Path path, HdfFile root) {

  /** What a short string takes on the heap, with its place in a list. */
  private static final int STRING_OVERHEAD = 64;

  static <T> T open(Path path, Visit<T> visit) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      // Through this wrapper jHDF reads the file rather than maps it, so closing lets go of it.
      HdfFile root = new HdfFile(new FileChannelFromSeekableByteChannel(channel));
      if (root.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > channel.size()) {
        throw new EOFException();
      }
      if ("anndata".equals(attribute(root, "encoding-type"))) {
        throw Conversion.ANNDATA.refusal(path);
      }
      return visit.to(new Hdf5File(path, root).fields(root));
    } catch (InvalidInputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      // jHDF meets a damaged structure with whatever it leads to, a circular one included.
      throw unreadable(path, e);
    }
  }

  /** Refuses a file that jHDF fails on. */
  static InvalidInputException unreadable(Path path, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String reason = Objects.toString(cause.getMessage(), cause.getClass().getSimpleName());
    InvalidInputException refusal =
        refuse(
            "it is truncated or damaged, or not a kind of HDF5 that is read (%s); copy it again, or"
                + " %s",
            Failures.quote(reason), Conversion.DATASET.advice(path));
    return new InvalidInputException(String.valueOf(refusal.getMessage()), failure);
  }

  /** The value of a node's attribute, or null if it has none of this name. */
  static @Nullable Object attribute(Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    return attribute == null ? null : attribute.getData();
  }

  Map<String, Variable> fields(Group group) {
    Map<String, Variable> fields = new LinkedHashMap<>();
    for (Node child : group) {
      if (!Version73.isInternal(child.getName())) {
        fields.put(child.getName(), variable(child));
      }
    }
    return fields;
  }

  Variable variable(Node node) {
    if (node instanceof Link link) {
      return link instanceof SoftLink && !link.isBrokenLink()
          ? variable(link.getTarget())
          : new Variable.Other("a link that leads out of the file; name the file that holds it");
    }
    if (node.getAttribute("OCTAVE_NEW_FORMAT") != null) {
      throw Conversion.OCTAVE.refusal(path);
    }
    if (node.getAttribute("pandas_type") != null) { // its columns are split up by type
      String key = node.getPath().replaceFirst("/$", "");
      return new Variable.Other("a table of pandas; " + Conversion.PANDAS.advice(path, key));
    }
    if (attribute(node, Version73.CLASS) instanceof String matlabClass) {
      return new Version73(this).variable(node, matlabClass);
    }
    if (node instanceof Dataset dataset) {
      return dataset(dataset, false);
    }
    return node instanceof Group group
        ? new Variable.Struct(() -> fields(group))
        : new Variable.Other("a type, not data; pick a dataset");
  }

  /** A dataset, whose dimensions may be listed in reverse as MATLAB lists them. */
  Variable dataset(Dataset dataset, boolean reversed) {
    if (NumberCode.of(dataset.getDataType()).isPresent()) {
      return new Variable.Numeric(() -> numbers(dataset, reversed));
    }
    if (dataset.getDataType() instanceof StringData
        || (dataset.getDataType() instanceof VariableLength type
            && type.isVariableLengthString())) {
      return new Variable.Strings(() -> strings(dataset));
    }
    if (dataset.getDataType() instanceof CompoundDataType) {
      return new Variable.Other(
          "a table of records; " + Conversion.RECORDS.advice(path, dataset.getPath()));
    }
    return new Variable.Other("of a type that is not a number's; save it as floats");
  }

  /** The numbers of a dataset. They can be read after the file is closed. */
  NumberArray numbers(Node node, boolean reversed) {
    if (!(node instanceof DatasetBase dataset)) {
      throw damaged("a dataset of numbers is missing");
    }
    Axes axes = new Axes(dataset, reversed);
    NumberCode code =
        NumberCode.of(dataset.getDataType())
            .orElseThrow(() -> damaged("something else stands where numbers belong"));
    Blocks blocks = Blocks.of(this, dataset, axes, code);
    List<Long> shape = dataset.isScalar() && axes.rows() == 1 ? List.of() : axes.shape();
    return NumberArray.streamed(shape, reversed, () -> new Bands(path, axes, code.field(), blocks));
  }

  private List<String> strings(Dataset dataset) {
    long count = dataset.getSize();
    Limits.heap(
        "a list of " + count + " labels",
        Math.multiplyExact(count, (long) STRING_OVERHEAD + dataset.getDataType().getSize()));
    Filters.of(path, dataset);
    if (dataset.isEmpty()) {
      return List.of();
    }
    if (dataset.isVariableLength()) {
      List<String> strings = List.of((String[]) dataset.getDataFlat());
      if (strings.stream().anyMatch(text -> text.indexOf('\ufffd') >= 0)) {
        throw refuse("its strings are not in the encoding that it declares; save them as UTF-8");
      }
      return strings;
    }
    // NumPy's bytes are declared to be ASCII, whatever they hold.
    ByteBuffer data = ((DatasetBase) dataset).getDataBuffer();
    byte[] padded = new byte[dataset.getDataType().getSize()];
    List<String> strings = new ArrayList<>();
    while (strings.size() < count) {
      data.get(padded);
      strings.add(Characters.decode(padded).split("\0", 2)[0]);
    }
    return strings;
  }
}
