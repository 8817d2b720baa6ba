package org.stiefel.bench;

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
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Products;

/** The products that bound a solver's step. {@code bench/kernels.py} times NumPy on the same. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class KernelBenchmark {
  private static Dense random(int rows, int columns) {
    return Dense.random(rows, columns, new SplittableRandom(1));
  }

  /** A symmetric 3000×3000 matrix, as every operator is, and a block. */
  @State(Scope.Benchmark)
  public static class Square {
    @Param({"1", "5", "10", "16", "20"})
    public int columns;

    private final Dense a = random(3000, 3000).symmetrize();
    private Dense x = random(0, 0);
    private Dense y = x;

    @Setup
    public void allocate() {
      x = random(a.rows, columns);
      y = x.copy();
    }
  }

  /** A subspace of 30 vectors on a 200×200 grid, and the grid's Laplacian. */
  @State(Scope.Benchmark)
  public static class Tall {
    private final Dense w = random(40_000, 30);
    private final Dense x = random(40_000, 10);
    private final Dense y = x.copy();
    private final Dense z = random(30, 10);
    private final Csr laplacian = Storage.csr(new Grid(200).hamiltonian());
  }

  @Benchmark
  public Dense symmetricTimesBlock(Square state) {
    return Products.multiplySymmetric(state.a, state.x, state.y);
  }

  @Benchmark
  public Dense gram(Tall state) {
    return Products.multiplyTransposed(1, state.w, state.x, 0, state.z);
  }

  @Benchmark
  public Dense tallTimesSmall(Tall state) {
    return Products.multiply(1, state.w, state.z, 0, state.y);
  }

  @Benchmark
  public Dense sparseTimesBlock(Tall state) {
    return state.laplacian.multiply(1, state.x, 0, state.y);
  }
}
