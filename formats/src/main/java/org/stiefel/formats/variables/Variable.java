package org.stiefel.formats.variables;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Failures.Work;

/** What a name stands for in a file. Its content is read only when it is asked for. */
public sealed interface Variable {
  /** What it is and how to get numbers from it, to follow "the variable is". */
  String description();

  /** Real or complex numbers, or truth values. */
  record Numeric(Work<NumberArray> array) implements Variable {
    @Override
    public String description() {
      return "an array of numbers";
    }
  }

  /** Strings, or the rows of an array of characters. */
  record Strings(Work<List<String>> lines) implements Variable {
    @Override
    public String description() {
      return "text, which can only be labels; save numbers";
    }
  }

  /** A single struct, or a group of HDF5. */
  record Struct(Work<Map<String, Variable>> fields) implements Variable {
    @Override
    public String description() {
      return "a struct or a group";
    }
  }

  /** A cell array or an array of structs, column by column. */
  record Sequence(boolean cells, Work<List<Variable>> elements) implements Variable {
    @Override
    public String description() {
      return cells
          ? "a cell array; pick a cell by adding {1} to the name, or save cell2mat of it"
          : "an array of structs; pick a field of one by adding (1).FIELD to the name";
    }
  }

  /** Anything else. */
  record Other(String description) implements Variable {
    /** An instance of a class, or a function. */
    public static Other object() {
      return new Other("an object, not a matrix; save double of it, or table2array for a table");
    }
  }

  /** An array of structs, of which one alone needs no index. */
  static Variable structs(long count, Work<List<Map<String, Variable>>> elements) {
    if (count == 1) {
      return new Struct(() -> elements.run().get(0));
    }
    return new Sequence(
        false,
        () -> elements.run().stream().<Variable>map(fields -> new Struct(() -> fields)).toList());
  }

  /** The structs of an array that is stored by fields, each a sequence of its values. */
  static List<Map<String, Variable>> regroup(Map<String, Variable> fields) throws IOException {
    List<Map<String, Variable>> structs = new ArrayList<>();
    for (Map.Entry<String, Variable> field : fields.entrySet()) {
      if (!(field.getValue() instanceof Sequence sequence)) {
        throw Failures.damaged("a field of an array of structs is not a list");
      }
      List<Variable> values = sequence.elements().run();
      for (int i = 0; i < values.size(); i++) {
        if (i == structs.size()) {
          structs.add(new LinkedHashMap<>());
        }
        structs.get(i).put(field.getKey(), values.get(i));
      }
    }
    return structs;
  }
}
