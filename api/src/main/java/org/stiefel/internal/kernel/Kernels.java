package org.stiefel.internal.kernel;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the inner loops at run time.
 *
 * <p>Vector code is far slower than plain loops until the JIT has compiled it. So products start on
 * the plain loops while a background thread exercises the vector ones, and switch when those are
 * fast. Both give the same bits, so the moment of the switch never shows in a result. The system
 * property {@code stiefel.kernel=plain} turns the vector path off.
 */
public final class Kernels {
  /** Multiply-adds after which compiling the vector loops pays. */
  private static final long WORTH_WARMING = 20_000_000;

  private static final long WARM_UP_LIMIT_NANOS = 10_000_000_000L;
  private static final int PROBE_DEPTH = 32;
  private static final int PROBE_CALLS = 16;

  /** Compiled, a probe takes a few microseconds; otherwise over a hundred. */
  private static final long COMPILED_PROBE_NANOS = 20_000;

  private static final @Nullable Kernel VECTOR = loadVectorKernel();
  static final PlainKernel PLAIN =
      new PlainKernel(VECTOR == null ? 2 : VECTOR.lanes(), VECTOR != null);

  private static final AtomicLong PLAIN_WORK = new AtomicLong();
  private static final AtomicBoolean WARMING_DENSE = new AtomicBoolean();
  private static final AtomicBoolean WARMING_SPARSE = new AtomicBoolean();
  private static volatile Kernel dense = PLAIN;
  private static volatile Kernel sparse = PLAIN;

  private Kernels() {}

  /** Says which path large products take, for instance "vector (512-bit)". */
  public static String description() {
    return VECTOR == null ? "plain Java" : "vector (" + 64 * VECTOR.lanes() + "-bit)";
  }

  /** Starts compiling the dense vector loops in the background; call it before reading input. */
  public static void warmUp() {
    if (VECTOR != null && !WARMING_DENSE.getAndSet(true)) {
      new WarmUp(VECTOR, false).start();
    }
  }

  /** Starts compiling the sparse vector loop in the background. */
  public static void warmUpSparse() {
    if (VECTOR != null && !WARMING_SPARSE.getAndSet(true)) {
      new WarmUp(VECTOR, true).start();
    }
  }

  static @Nullable Kernel vector() {
    return VECTOR;
  }

  /** The fastest dense loops now, for a product of this many multiply-adds. */
  static Kernel dense(long work) {
    if (!WARMING_DENSE.get() && PLAIN_WORK.addAndGet(work) > WORTH_WARMING) {
      warmUp();
    }
    return dense;
  }

  /** The fastest sparse loop now, for a product of this many multiply-adds. */
  static Kernel sparse(long work) {
    if (!WARMING_SPARSE.get() && PLAIN_WORK.addAndGet(work) > WORTH_WARMING) {
      warmUpSparse();
    }
    return sparse;
  }

  private static @Nullable Kernel loadVectorKernel() {
    if ("plain".equals(System.getProperty("stiefel.kernel"))) {
      return null;
    }
    try {
      Kernels.class.getModule().addReads(Class.forName("jdk.incubator.vector.Vector").getModule());
      Kernel kernel =
          Class.forName(Kernels.class.getPackageName() + ".VectorKernel")
              .asSubclass(Kernel.class)
              .getDeclaredConstructor()
              .newInstance();
      // On x86, fused multiply-add comes with 256-bit vectors; every 64-bit ARM has it.
      boolean fused = kernel.lanes() >= 4 || "aarch64".equals(System.getProperty("os.arch"));
      return fused && kernel.lanes() >= 2 ? kernel : null;
    } catch (ReflectiveOperationException | LinkageError absent) {
      return null;
    }
  }

  /** A daemon that ends as soon as the loops are compiled, or gives up on a JVM that cannot. */
  private static final class WarmUp extends Thread {
    private final Kernel kernel;
    private final boolean forSparse;
    private final double[] input = new double[64 * PROBE_DEPTH];
    private final double[] tile = new double[64 * Kernel.ROWS];
    private final int[] columns = new int[PROBE_DEPTH];

    WarmUp(Kernel kernel, boolean forSparse) {
      super("stiefel-warm-up");
      this.kernel = kernel;
      this.forSparse = forSparse;
      setDaemon(true);
    }

    @Override
    public void run() {
      long began = System.nanoTime();
      while (probe() > COMPILED_PROBE_NANOS) {
        if (System.nanoTime() - began > WARM_UP_LIMIT_NANOS) {
          return;
        }
        LockSupport.parkNanos(200_000); // leaves the core to the compiler
      }
      if (forSparse) {
        sparse = kernel;
      } else {
        dense = kernel;
      }
    }

    private long probe() {
      long began = System.nanoTime();
      for (int call = 0; call < PROBE_CALLS; call++) {
        int depth = 2 * call + 1;
        if (forSparse) {
          kernel.sparseRow(columns, input, 0, call, input, 0, 1, tile);
          kernel.sparseRow(columns, input, call, depth, input, 0, 1, tile);
        } else {
          kernel.wideTile(depth, input, 0, PROBE_DEPTH, 1, input, 0, 16, tile);
          kernel.narrowTile(depth, input, 0, 1, 16, input, 0, 16, tile);
        }
      }
      return System.nanoTime() - began;
    }
  }
}
