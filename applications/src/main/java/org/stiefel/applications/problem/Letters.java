package org.stiefel.applications.problem;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.InvalidInputException;
import org.stiefel.internal.Named;
import org.stiefel.matrix.Operand;

/** Gives operands the letters that they have in the formulas. */
public final class Letters {
  private Letters() {}

  /** The operand under this name, unless it has one of the user's. */
  public static Operand as(String letter, Operand operand) {
    return operand instanceof Named ? operand : operand.named(letter);
  }

  /** The operands as A1, A2 and so on; there must be at least one. */
  public static List<Operand> numbered(String letter, List<? extends Operand> operands) {
    if (operands.isEmpty()) {
      throw new InvalidInputException(letter + "1 is missing: give at least one matrix");
    }
    List<Operand> result = new ArrayList<>();
    for (Operand operand : operands) {
      result.add(as(letter + (result.size() + 1), operand));
    }
    return result;
  }
}
