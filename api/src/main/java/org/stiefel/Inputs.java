package org.stiefel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.stiefel.internal.NdArrays;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/** Named matrices, arrays, numbers and words: what a formula or an application draws on. */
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

  /** Adds an array of any shape. */
  public Inputs with(String name, NdArray array) {
    return add(name, array);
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

  /** Whether the input of this name was given as an array. */
  public boolean isArray(String name) {
    return values.get(name) instanceof NdArray;
  }

  /**
   * The matrix or operator of this name, or an {@link InvalidInputException}. An array of up to two
   * axes is converted; a vector is a column.
   */
  public Operand matrix(String name) {
    return values.get(name) instanceof NdArray array
        ? NdArrays.matrix(name, array)
        : get(name, Operand.class, "a matrix");
  }

  /** The array, matrix or number of this name as an array, or an {@link InvalidInputException}. */
  public NdArray array(String name) {
    if (values.get(name) instanceof Operand matrix) {
      return NdArray.of(matrix);
    }
    return isNumber(name)
        ? NdArray.ofRowMajor(new int[0], number(name))
        : get(name, NdArray.class, "an array");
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
      String found =
          value instanceof Operand
              ? "a matrix"
              : isArray(name) ? value.toString() : "'" + value + "'";
      throw new InvalidInputException("the input " + name + " must be " + kind + ", not " + found);
    }
    return type.cast(value);
  }
}
