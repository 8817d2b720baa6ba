package org.stiefel.engine.linear;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.PluginException;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Interruption;
import org.stiefel.matrix.Operand;

/** Calls code that is not the engine's, so that whatever goes wrong there is reported by name. */
public final class Plugins {
  private Plugins() {}

  /** Runs {@code code}, which belongs to {@code who}. */
  public static <T> T call(String who, Supplier<T> code) {
    T result;
    try {
      result = code.get();
    } catch (RuntimeException | LinkageError | AssertionError thrown) {
      throw failure(who, thrown);
    }
    if (result == null) {
      throw new PluginException(who + " returned null");
    }
    return result;
  }

  /** Runs {@code code}, which belongs to {@code who} and returns nothing. */
  public static void run(String who, Runnable code) {
    call(
        who,
        () -> {
          code.run();
          return true;
        });
  }

  /** Runs a solver. It evaluates the problem, whose refusals are not the solver's to answer for. */
  public static void runSolver(String name, Runnable code) {
    try {
      code.run();
    } catch (InvalidInputException refusal) {
      throw refusal;
    } catch (RealOnly asked) {
      throw realOnly(
          "the solver " + name, "choose another, or let it work on the directions of an Ascent");
    } catch (RuntimeException | LinkageError | AssertionError thrown) {
      throw failure("the solver " + name, thrown);
    }
  }

  /** The exception to throw when the code of {@code who} has thrown. */
  public static RuntimeException failure(String who, Throwable thrown) {
    if (thrown instanceof PluginException || thrown instanceof Interruption.Stopped) {
      return (RuntimeException) thrown;
    }
    return thrown instanceof InvalidInputException
        ? new InvalidInputException(who + ": " + thrown.getMessage(), thrown)
        : new PluginException(who + " threw " + thrown, thrown);
  }

  /** The entries of a matrix that {@code who} returned, checked for shape and finiteness. */
  public static Dense checked(String who, @Nullable Operand matrix, int rows, int columns) {
    if (matrix == null) {
      throw new PluginException(who + " returned null");
    }
    Dense dense = Storage.dense(matrix.toComplex());
    if (dense.rows != rows || dense.columns != columns) {
      throw new PluginException(
          who + " returned a " + dense.shape() + " matrix, not " + rows + "×" + columns);
    }
    if (!Double.isFinite(dense.dot(dense))) {
      requireFinite(who, dense.maxAbs());
    }
    return dense;
  }

  /** The same in this field. Of a complex matrix, a real problem takes the real part. */
  public static Dense checked(
      String who, @Nullable Operand matrix, int rows, int columns, Field field) {
    Dense dense = checked(who, matrix, rows, columns);
    return field == Field.REAL && dense.isComplex() ? dense.real() : dense;
  }

  /** Refuses code that has not opted in to the complex numbers that it would be given. */
  public static InvalidInputException realOnly(String who, String remedy) {
    return new InvalidInputException(
        who + " takes only real numbers, but is to be given complex ones; " + remedy);
  }

  /** A number that {@code who} returned, checked to be finite. */
  public static double requireFinite(String who, double value) {
    if (Double.isNaN(value)) {
      throw new PluginException(who + " returned NaN");
    }
    if (Double.isInfinite(value)) {
      throw new InvalidInputException(who + " overflows the range of doubles; scale its inputs");
    }
    return value;
  }
}
