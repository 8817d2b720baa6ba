package org.stiefel.engine.linear;

import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;

/** Takes the rows or columns that an atom acts on out of a matrix, and puts them back. */
public final class Indexing {
  private Indexing() {}

  private static boolean areConsecutive(int[] indices) {
    int count = 0;
    while (count < indices.length && indices[count] == indices[0] + count) {
      count++;
    }
    return count > 0 && count == indices.length;
  }

  /** A copy of some columns. */
  public static Dense columns(Dense from, int[] columns) {
    return columns(from, columns, from.field().zeros(from.rows, columns.length));
  }

  /** Copies some columns to {@code result}. */
  public static Dense columns(Dense from, int[] columns, Dense result) {
    for (int i = 0; i < from.rows; i++) {
      for (int j = 0; j < columns.length; j++) {
        result.set(i, j, from.real(i, columns[j]), from.imaginary(i, columns[j]));
      }
    }
    return result;
  }

  /** A copy of some rows. */
  public static Dense rows(Dense from, int[] rows) {
    if (from.isComplex()) {
      return Field.COMPLEX.ofParts(rows(from.parts(), rows));
    }
    Dense result = new Dense(rows.length, from.columns);
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(
          from.data, from.index(rows[i], 0), result.data, result.index(i, 0), from.columns);
    }
    return result;
  }

  /** A copy of the rows and columns with these indices. */
  public static Dense principal(Dense from, int[] indices) {
    return rows(columns(from, indices), indices);
  }

  /** Adds weight · part to some columns of {@code to}. */
  public static void addToColumns(double weight, Dense part, int[] columns, Dense to) {
    if (areConsecutive(columns)) {
      to.columns(columns[0], columns[0] + columns.length).add(weight, part);
      return;
    }
    requireRoom(part, to);
    for (int i = 0; i < part.rows; i++) {
      for (int j = 0; j < columns.length; j++) {
        add(weight * part.real(i, j), weight * part.imaginary(i, j), to, i, columns[j]);
      }
    }
  }

  private static void requireRoom(Dense part, Dense to) {
    if (part.isComplex() && !to.isComplex()) {
      throw new IllegalArgumentException("a real matrix cannot take complex entries");
    }
  }

  private static void add(double real, double imaginary, Dense to, int i, int j) {
    to.set(i, j, to.real(i, j) + real, to.imaginary(i, j) + imaginary);
  }

  /** Adds weight · part to the rows and columns of {@code to} with these indices. */
  public static void addToPrincipal(double weight, Dense part, int[] indices, Dense to) {
    if (areConsecutive(indices)) {
      to.window(indices[0], indices[0], indices.length, indices.length).add(weight, part);
      return;
    }
    for (int i = 0; i < indices.length; i++) {
      addToColumns(weight, part.rows(i, i + 1), indices, to.rows(indices[i], indices[i] + 1));
    }
  }
}
