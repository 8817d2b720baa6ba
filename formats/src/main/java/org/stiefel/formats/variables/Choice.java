package org.stiefel.formats.variables;

import static org.stiefel.formats.io.Failures.refuse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stiefel.InvalidInputException;
import org.stiefel.formats.io.Source;
import org.stiefel.internal.Text;
import org.stiefel.matrix.Operand;

/** A variable with its full name, such as Problem.A, views{2}, runs(3).X or train/X. */
record Choice(String name, Variable variable) {
  /** More names than a message can usefully list. It also ends a walk through circular groups. */
  private static final int MOST_NAMES = 100;

  private static final Pattern INDEX = Pattern.compile("\\((\\d{1,9})\\)|\\{(\\d{1,9})}");

  /** The variable that a source names or, failing a name, the only candidate. */
  static Choice of(Source source, Map<String, Variable> variables) throws IOException {
    Choice file = new Choice("", new Variable.Struct(() -> variables));
    String name = source.array();
    if (name != null) {
      return file.find(name, name);
    }
    List<Choice> outermost = file.fields();
    List<Choice> all = outermost.stream().anyMatch(Choice::isNumeric) ? outermost : file.inside();
    List<String> numeric = names(all.stream().filter(Choice::isNumeric).toList());
    if (all != outermost && all.size() > MOST_NAMES && numeric.size() < 2) {
      throw refuse("it holds many variables; pick one, as in %s:%s", source, all.get(0).name);
    }
    String only = source.choose("variable", names(all), numeric);
    return all.stream().filter(choice -> choice.name.equals(only)).findFirst().orElseThrow();
  }

  /** Its numbers; refuses any other content. */
  NumberArray numbers() throws IOException {
    if (variable instanceof Variable.Numeric numeric) {
      return numeric.array().run();
    }
    String advice =
        variable instanceof Variable.Struct
            ? "; pick one of its parts (" + String.join(", ", names(inside())) + ")"
            : "";
    throw refuse("the variable '%s' is %s%s", name, variable.description(), advice);
  }

  /** Its matrices, each named as a source, if it is a cell array of numbers. */
  Optional<List<Operand>> cells(Path file) throws IOException {
    List<Variable> cells =
        variable instanceof Variable.Sequence sequence && sequence.cells()
            ? sequence.elements().run()
            : List.of();
    List<Operand> matrices = new ArrayList<>();
    for (Variable cell : cells) {
      String cellName = name + "{" + (matrices.size() + 1) + "}";
      matrices.add(
          new Choice(cellName, cell).numbers().matrix(cellName).named(file + ":" + cellName));
    }
    return matrices.isEmpty() ? Optional.empty() : Optional.of(matrices);
  }

  /** Its strings, if it is text or a cell array with one string in each cell. */
  Optional<List<String>> strings() throws IOException {
    if (variable instanceof Variable.Strings text) {
      return Optional.of(text.lines().run());
    }
    if (!(variable instanceof Variable.Sequence sequence && sequence.cells())) {
      return Optional.empty();
    }
    List<String> strings = new ArrayList<>();
    for (Variable cell : sequence.elements().run()) {
      List<String> lines = cell instanceof Variable.Strings text ? text.lines().run() : null;
      if (lines == null || lines.size() > 1) {
        throw refuse(
            "%s{%d} is not one string; save labels as strings alone, or as a vector of numbers",
            name, strings.size() + 1);
      }
      strings.add(String.join("", lines));
    }
    return Optional.of(strings);
  }

  private Choice find(String path, String wanted) throws IOException {
    if (path.isEmpty() && !name.isEmpty()) {
      return this;
    }
    Matcher index = INDEX.matcher(path);
    if (!name.isEmpty() && index.lookingAt()) {
      return element(index).find(path.substring(index.end()), wanted);
    }
    String rest = path.replaceFirst("^[./]", "");
    Map<String, Variable> fields =
        variable instanceof Variable.Struct struct ? struct.fields().run() : Map.of();
    // The longest name wins, since one of HDF5 may have dots of its own.
    Optional<Map.Entry<String, Variable>> field =
        fields.entrySet().stream()
            .filter(entry -> isFirstStep(entry.getKey(), rest))
            .max(Comparator.comparingInt(entry -> entry.getKey().length()));
    if (field.isPresent()) {
      return field(field.get()).find(rest.substring(field.get().getKey().length()), wanted);
    }
    if (variable instanceof Variable.Struct) {
      throw new InvalidInputException(Text.unknown("variable", wanted, names(inside())));
    }
    throw refuse("the variable '%s' has no fields: it is %s", name, variable.description());
  }

  private static boolean isFirstStep(String field, String path) {
    return !field.isEmpty()
        && path.startsWith(field)
        && (path.equals(field) || "./({".indexOf(path.charAt(field.length())) >= 0);
  }

  private Choice element(Matcher index) throws IOException {
    int position = Integer.parseInt(index.group(index.group(1) == null ? 2 : 1));
    if (variable instanceof Variable.Struct && position == 1) {
      return this;
    }
    if (!(variable instanceof Variable.Sequence sequence)) {
      throw refuse(
          "the variable '%s' is no array of cells or structs; leave out %s", name, index.group());
    }
    List<Variable> elements = sequence.elements().run();
    if (position < 1 || position > elements.size()) {
      throw refuse(
          "the variable '%s' has %d elements, which count from 1; pick one of them",
          name, elements.size());
    }
    return new Choice(name + index.group(), elements.get(position - 1));
  }

  private Choice field(Map.Entry<String, Variable> field) {
    return new Choice((name.isEmpty() ? "" : name + ".") + field.getKey(), field.getValue());
  }

  private List<Choice> fields() throws IOException {
    return variable instanceof Variable.Struct struct
        ? struct.fields().run().entrySet().stream().map(this::field).toList()
        : List.of();
  }

  /** What lies in this struct and in those within it, the outer ones first. */
  private List<Choice> inside() throws IOException {
    List<Choice> all = new ArrayList<>(fields());
    for (int i = 0; i < all.size() && all.size() <= MOST_NAMES; i++) {
      all.addAll(all.get(i).fields());
    }
    return all;
  }

  private boolean isNumeric() {
    return variable instanceof Variable.Numeric;
  }

  private static List<String> names(List<Choice> choices) {
    return choices.stream().limit(MOST_NAMES).map(Choice::name).toList();
  }
}
