package org.stiefel.spi;

import org.stiefel.internal.Text;

/** One parameter of an atom or a composer. */
public final class Parameter {
  /** What a parameter takes. */
  public enum Kind {
    /** A symmetric n×n operator A. For an atom its core is PᵀAP. */
    OPERATOR,
    /** An n×d block D, for any d. Its core is PᵀD. */
    BLOCK,
    /** A block D with as many columns as the atom acts on, so that its core PᵀD is square. */
    MATCHING_BLOCK,
    /** An m×n matrix F. Its core is FP. */
    ROW_MAP,
    /** Data that has no core, and is read in {@code bind}: a real number, or an array. */
    NUMBER,
    /** A whole number. */
    INTEGER,
    /** For a composer: one objective. Given a vector, the composer acts on each entry. */
    SCALAR,
    /** For a composer: one objective or more, as the last positional arguments. */
    SCALARS,
    /** For a composer: a vector-valued objective, its only one. */
    VECTOR
  }

  private final String name;
  private final Kind kind;
  private final boolean optional;
  private final double defaultValue;
  private final boolean array;

  private Parameter(String name, Kind kind, boolean optional, double defaultValue) {
    this(name, kind, optional, defaultValue, false);
  }

  private Parameter(String name, Kind kind, boolean optional, double defaultValue, boolean array) {
    this.array = array;
    this.name = name;
    this.kind = kind;
    this.optional = optional;
    this.defaultValue = defaultValue;
  }

  private static Parameter required(String name, Kind kind) {
    return new Parameter(name, kind, false, Double.NaN);
  }

  /** A {@link Kind#OPERATOR}. */
  public static Parameter operator(String name) {
    return required(name, Kind.OPERATOR);
  }

  /** A {@link Kind#BLOCK}. */
  public static Parameter block(String name) {
    return required(name, Kind.BLOCK);
  }

  /** A {@link Kind#MATCHING_BLOCK}. */
  public static Parameter matchingBlock(String name) {
    return required(name, Kind.MATCHING_BLOCK);
  }

  /** A {@link Kind#ROW_MAP}. */
  public static Parameter rowMap(String name) {
    return required(name, Kind.ROW_MAP);
  }

  /** A {@link Kind#ROW_MAP} that is the identity when left out. */
  public static Parameter rowMapOrIdentity(String name) {
    return new Parameter(name, Kind.ROW_MAP, true, Double.NaN);
  }

  /** A {@link Kind#NUMBER} with its default. */
  public static Parameter number(String name, double defaultValue) {
    return new Parameter(name, Kind.NUMBER, true, defaultValue);
  }

  /** A {@link Kind#INTEGER} with its default. */
  public static Parameter integer(String name, int defaultValue) {
    return new Parameter(name, Kind.INTEGER, true, defaultValue);
  }

  /**
   * Finite numbers in any shape, which {@code bind} reads with {@link Arguments#array} and whose
   * shape it checks. A matrix comes as an array with two axes, and a number as one with none. The
   * kind is {@link Kind#NUMBER}: it has no core, and says nothing of the size of P.
   */
  public static Parameter array(String name) {
    return new Parameter(name, Kind.NUMBER, false, Double.NaN, true);
  }

  /** A {@link Kind#SCALAR}. */
  public static Parameter scalar(String name) {
    return required(name, Kind.SCALAR);
  }

  /** A {@link Kind#SCALARS}. */
  public static Parameter scalars(String name) {
    return required(name, Kind.SCALARS);
  }

  /** A {@link Kind#VECTOR}. */
  public static Parameter vector(String name) {
    return required(name, Kind.VECTOR);
  }

  /** The name by which a formula and the implementation refer to it. */
  public String name() {
    return name;
  }

  /** What it takes. */
  public Kind kind() {
    return kind;
  }

  /** Whether it takes an {@linkplain #array array}. */
  public boolean isArray() {
    return array;
  }

  /** Whether a call may leave it out. */
  public boolean isOptional() {
    return optional;
  }

  /** The default of a number or an integer; NaN for any other parameter. */
  public double defaultValue() {
    return defaultValue;
  }

  /** As in a signature: {@code A}, {@code m=1} or {@code x, …}. */
  @Override
  public String toString() {
    if (optional) {
      return name + "=" + (kind == Kind.ROW_MAP ? "I" : Text.number(defaultValue));
    }
    return kind == Kind.SCALARS ? name + ", …" : name;
  }
}
