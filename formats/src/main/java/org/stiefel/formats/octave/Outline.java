package org.stiefel.formats.octave;

import static org.stiefel.formats.io.Failures.quote;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.stiefel.formats.io.Limits;
import org.stiefel.formats.octave.Scanner.Keyword;
import org.stiefel.formats.variables.Characters;
import org.stiefel.formats.variables.NumberArray;
import org.stiefel.formats.variables.Variable;
import org.stiefel.kernel.Dense;

/** Finds all the variables of Octave's text in one pass, which parses no matrix. */
final class Outline {
  /** Octave's own limit on recursion, which also keeps this reader within its stack. */
  private static final int DEEPEST = 256;

  private final Scanner in;

  /** The name that ended the variable before. */
  private @Nullable String pending;

  private int depth;

  private Outline(Scanner in) {
    this.in = in;
  }

  /** The variables of a file. Of two with one name the later counts, as it does in Octave. */
  static Map<String, Variable> variables(Path file) throws IOException {
    try (Scanner in = new Scanner(file)) {
      Outline outline = new Outline(in);
      Map<String, Variable> all = new LinkedHashMap<>();
      for (outline.skipToName(); outline.pending != null; outline.skipToName()) {
        all.put(outline.name(), outline.variable());
      }
      return all;
    }
  }

  /** Passes all before the next variable or the end, and returns the sizes that it declares. */
  private Map<String, Long> skipToName() throws IOException {
    Map<String, Long> sizes = new LinkedHashMap<>();
    while (pending == null) {
      in.skipData();
      if (in.atEnd()) {
        break;
      }
      Keyword keyword = in.keyword();
      if (keyword.key().equals("name")) {
        pending = keyword.value();
      } else if (List.of("length", "rows", "columns").contains(keyword.key())) {
        sizes.put(keyword.key(), in.count(keyword, keyword.key()));
      }
    }
    return sizes;
  }

  private String name() throws IOException {
    skipToName();
    String name = pending;
    if (name == null) {
      throw in.here("a variable is missing");
    }
    pending = null;
    return name;
  }

  /** Reads what follows a name. */
  private Variable variable() throws IOException {
    String type = in.value("type").replaceFirst("^global ", "");
    if (++depth > DEEPEST) {
      throw in.here("its structs and cells are nested more than " + DEEPEST + " deep");
    }
    Variable variable =
        switch (type) {
          case "string", "sq_string", "null_string", "null_sq_string" -> strings();
          case "cell" -> cells();
          case "scalar struct", "struct" -> structs(type.equals("struct"));
          case "lazy_index" -> unnamed(1).get(0);
          case "class", "function handle", "inline function" -> object();
          default -> numbers(type);
        };
    depth--;
    return variable;
  }

  private Variable numbers(String type) {

    Scanner.Place place = in.place();
    return Numbers.isKnown(type)
        ? new Variable.Numeric(() -> Numbers.read(type, place))
        : new Variable.Other("of the type " + quote(type) + "; save double of it");
  }

  private Variable strings() throws IOException {
    Keyword first = in.keyword();
    List<String> lines = new ArrayList<>();
    if (first.key().equals("ndims")) {
      List<Long> shape = in.shape(first);
      byte[] bytes = in.string(NumberArray.entries(shape));
      Dense codes = Limits.dense(NumberArray.rows(shape), NumberArray.columns(shape));
      for (int e = 0; e < bytes.length; e++) {
        codes.set(e % codes.rows, e / codes.rows, Byte.toUnsignedInt(bytes[e]));
      }
      lines.addAll(Characters.rows(codes));
    } else {
      for (long left = in.count(first, "elements"); left > 0; left--) {
        lines.add(Characters.decode(in.string(in.count("length"))));
      }
    }
    return new Variable.Strings(() -> lines);
  }

  private Variable cells() throws IOException {
    List<Variable> cells = unnamed(NumberArray.entries(in.shape(in.keyword())));
    return new Variable.Sequence(true, () -> cells);
  }

  /** In an array of structs, each field is a cell array with a cell for each of them. */
  private Variable structs(boolean array) throws IOException {
    Keyword first = in.keyword();
    if (first.key().equals("ndims")) {
      in.shape(first);
      first = in.keyword();
    }
    Map<String, Variable> fields = new LinkedHashMap<>();
    for (long left = in.count(first, "length"); left > 0; left--) {
      fields.put(name(), variable());
    }
    if (!array) {
      return new Variable.Struct(() -> fields);
    }
    List<Map<String, Variable>> structs = Variable.regroup(fields);
    return Variable.structs(structs.size(), () -> structs);
  }

  /** Passes the fields of an object, the variables that a function captures, or its parents. */
  private Variable object() throws IOException {
    Map<String, Long> sizes = skipToName();
    List<Long> parents = List.of(sizes.getOrDefault("rows", 0L), sizes.getOrDefault("columns", 0L));
    unnamed(sizes.getOrDefault("length", 0L) + NumberArray.entries(parents));
    return Variable.Other.object();
  }

  private List<Variable> unnamed(long count) throws IOException {
    List<Variable> variables = new ArrayList<>();
    while (variables.size() < count) {
      name();
      variables.add(variable());
    }
    return variables;
  }
}
