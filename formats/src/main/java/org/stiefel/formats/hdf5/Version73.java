package org.stiefel.formats.hdf5;

import static org.stiefel.formats.io.Failures.damaged;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.stiefel.formats.binary.Entries;
import org.stiefel.formats.binary.NumberInput;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.variables.Characters;
import org.stiefel.formats.variables.NumberArray;
import org.stiefel.formats.variables.Variable;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;

/** How MATLAB keeps its variables in HDF5. It lists the dimensions of each array in reverse. */
record Version73(Hdf5File file) {
  /** The attribute that marks a variable of MATLAB. */
  static final String CLASS = "MATLAB_class";

  private static final Set<String> NUMERIC =
      Set.of(
          "double",
          "single",
          "logical",
          "int8",
          "uint8",
          "int16",
          "uint16",
          "int32",
          "uint32",
          "int64",
          "uint64",
          "canonical empty");

  /** What a variable takes on the heap before it is read. */
  private static final int VARIABLE_BYTES = 512;

  /** Whether this is the name of a group in which MATLAB keeps the content of cells and objects. */
  static boolean isInternal(String name) {
    return name.equals("#refs#") || name.equals("#subsystem#");
  }

  Variable variable(Node node, String matlabClass) {
    if (node instanceof Group group) {
      if (Hdf5File.attribute(group, "MATLAB_sparse") instanceof Number rows) {
        return new Variable.Numeric(() -> sparse(group, rows.longValue()));
      }
      return matlabClass.equals("struct") ? structs(group) : Variable.Other.object();
    }
    if (!(node instanceof Dataset dataset)) {
      return Variable.Other.object();
    }
    // An empty array has its dimensions for data.
    boolean empty =
        Hdf5File.attribute(node, "MATLAB_empty") instanceof Number flag && flag.intValue() != 0;
    if (NUMERIC.contains(matlabClass)) {
      return empty ? new Variable.Numeric(() -> empty(dataset)) : file.dataset(dataset, true);
    }
    return switch (matlabClass) {
      case "char" -> new Variable.Strings(() -> empty ? List.of() : Characters.rows(read(dataset)));
      case "cell" -> new Variable.Sequence(true, () -> empty ? List.of() : cells(dataset));
      case "struct" -> new Variable.Struct(Map::of);
      default -> Variable.Other.object();
    };
  }

  /** In an array of structs, each field is a list of references that has no class. */
  private Variable structs(Group group) {
    Map<String, Variable> fields = new LinkedHashMap<>();
    long count = 1;
    for (Node field : group) {
      if (field instanceof Dataset list
          && list.getDataType() instanceof Reference
          && list.getAttribute(CLASS) == null) {
        fields.put(list.getName(), new Variable.Sequence(true, () -> cells(list)));
        count = list.getSize();
      }
    }
    return fields.isEmpty() || count == 0
        ? new Variable.Struct(() -> file.fields(group))
        : Variable.structs(count, () -> Variable.regroup(fields));
  }

  private List<Variable> cells(Dataset references) {
    long count = references.getSize();
    Limits.heap("an array of " + count + " cells", Math.multiplyExact(count, VARIABLE_BYTES));
    Filters.of(file.path(), references);
    List<Variable> cells = new ArrayList<>();
    for (long address : (long[]) references.getDataFlat()) {
      cells.add(file.variable(file.root().getNodeByAddress(address)));
    }
    return cells;
  }

  private NumberArray empty(Dataset dimensions) throws IOException {
    List<Long> shape = Arrays.stream(indices(dimensions)).asLongStream().boxed().toList();
    if (NumberArray.entries(shape) != 0) {
      throw damaged("an empty array has the size " + shape);
    }
    Dense none = Limits.dense(NumberArray.rows(shape), NumberArray.columns(shape));
    return NumberArray.of(shape, Storage.matrix(none));
  }

  /** Compressed columns. A matrix of zeros has only their starts. */
  private NumberArray sparse(Group group, long rows) throws IOException {
    int[] starts = indices(group.getChild("jc"));
    int[] row = indices(group.getChild("ir"));
    long columns = starts.length - 1L;
    Limits.sparse(rows, columns, row.length);
    int[] column = Entries.expand(starts, columns, row.length);
    Dense value = anyNumbers(group.getChild("data"));
    return NumberArray.of(Entries.assemble(rows, columns, column.length, row, column, value));
  }

  private int[] indices(@Nullable Node node) throws IOException {
    return Arrays.stream(read(node).data).mapToInt(NumberInput::index).toArray();
  }

  private Dense read(@Nullable Node node) throws IOException {
    Dense numbers = anyNumbers(node);
    if (numbers.isComplex()) {
      throw damaged("indices or characters are complex");
    }
    return numbers;
  }

  private Dense anyNumbers(@Nullable Node node) throws IOException {
    return node == null ? new Dense(0, 0) : Storage.entries(file.numbers(node, true).whole().run());
  }
}
