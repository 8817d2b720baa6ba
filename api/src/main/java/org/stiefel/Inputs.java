package org.stiefel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.stiefel.matrix.Operand;

/** Named matrices, numbers and words: what a formula or an application draws on. */
public final class Inputs {
  private static final Inputs NONE = new Inputs(Map.of());

  private final Map<String, Object> values;

  private Inputs(Map<String, Object> values) {
    this.values = values;
  }

  /** No inputs. */
  public static Inputs none() {
    return NONE;
  }

  /** Adds a matrix or an operator. */
  public Inputs with(String name, Operand matrix) {
    return add(name, matrix);
  }

  /** Adds a finite number. */
  public Inputs with(String name, double number) {
    if (!Double.isFinite(number)) {
      throw new InvalidInputException(name + " is " + number + ", but must be finite");
    }
    return add(name, number);
  }

  /** Adds a word, such as the name of a composer. */
  public Inputs with(String name, String word) {
    return add(name, word);
  }

  /** The names, in the order given. */
  public List<String> names() {
    return List.copyOf(values.keySet());
  }

  /** Whether there is an input of this name. */
  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** Whether the input of this name is a number. */
  public boolean isNumber(String name) {
    return values.get(name) instanceof Double;
  }

  /** The matrix or operator of this name, or an {@link InvalidInputException}. */
  public Operand matrix(String name) {
    return get(name, Operand.class, "a matrix");
  }

  /** The number of this name, or an {@link InvalidInputException}. */
  public double number(String name) {
    return get(name, Double.class, "a number");
  }

  /** The word of this name, or an {@link InvalidInputException}. */
  public String word(String name) {
    return get(name, String.class, "a word");
  }

  private Inputs add(String name, Object value) {
    Map<String, Object> copy = new LinkedHashMap<>(values);
    if (copy.put(name, Objects.requireNonNull(value, name)) != null) {
      throw new InvalidInputException("the input " + name + " is given twice");
    }
    return new Inputs(copy);
  }

  private <T> T get(String name, Class<T> type, String kind) {
    Object value = values.get(name);
    if (value == null) {
      throw new InvalidInputException(
          "the input " + name + " is missing: give " + kind + " as " + name + "=…");
    }
    if (!type.isInstance(value)) {
      String found = value instanceof Operand ? "a matrix" : "'" + value + "'";
      throw new InvalidInputException("the input " + name + " must be " + kind + ", not " + found);
    }
    return type.cast(value);
  }
}
