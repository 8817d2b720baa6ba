package org.stiefel.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.kernel.Products;

/**
 * Dense products of the same shapes in both fields. A complex one has four times the arithmetic.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@State(Scope.Benchmark)
public class FieldBenchmark {
  /** The rows of the result, the depth and the columns; a mark stands for AᴴB in place of AB. */
  @Param({"1000x1000x1000", "3000x3000x16", "40000x30x10", "30x40000x10'", "500x2000x500'"})
  public String shape = "";

  @Param({"REAL", "COMPLEX"})
  public Field field = Field.REAL;

  private boolean transposed;
  private Dense a = new Dense(0, 0);
  private Dense b = a;
  private Dense c = a;

  @Setup
  public void allocate() {
    transposed = shape.endsWith("'");
    int[] sizes = Arrays.stream(shape.split("[x']")).mapToInt(Integer::parseInt).toArray();
    SplittableRandom random = new SplittableRandom(1);
    a = field.random(sizes[transposed ? 1 : 0], sizes[transposed ? 0 : 1], random);
    b = field.random(sizes[1], sizes[2], random);
    c = field.zeros(sizes[0], sizes[2]);
  }

  @Benchmark
  public Dense product() {
    return transposed
        ? Products.multiplyTransposed(1, a, b, 0, c)
        : Products.multiply(1, a, b, 0, c);
  }
}
