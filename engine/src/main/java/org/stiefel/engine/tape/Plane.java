package org.stiefel.engine.tape;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.stiefel.kernel.Dense;

/** One matrix for each register of a program: its value, or one of its derivatives. */
final class Plane {
  private final List<Program.Register> registers;
  private final @Nullable Dense[] storage;

  /** Null where nothing has been written since the last clearing, which stands for zeros. */
  private final @Nullable Dense[] contents;

  Plane(List<Program.Register> registers) {
    this.registers = registers;
    storage = new Dense[registers.size()];
    contents = new Dense[storage.length];
  }

  /** What is written into a register: it is given the share of the old content to keep. */
  interface Writer {
    void write(double keep, Dense out);
  }

  /** The content; null for zeros. */
  @Nullable Dense find(int register) {
    return contents[register];
  }

  /** The content of a register that has been written. */
  Dense get(int register) {
    return Objects.requireNonNull(contents[register]);
  }

  /** Lets a register show a matrix that nothing will be added to; null stands for zeros. */
  void show(int register, @Nullable Dense matrix) {
    contents[register] = matrix;
  }

  /** Adds to a register. */
  void add(int register, Writer writer) {
    double keep = contents[register] == null ? 0 : 1;
    writer.write(keep, own(register));
  }

  /** Makes the plane's own storage the content of a register, and returns it as it is. */
  Dense own(int register) {
    Dense matrix = storage[register];
    if (matrix == null) {
      Program.Register of = registers.get(register);
      matrix = of.field().zeros(of.rows(), of.columns());
      storage[register] = matrix;
    }
    contents[register] = matrix;
    return matrix;
  }

  void clear() {
    Arrays.fill(contents, null);
  }
}
