package org.stiefel.internal.kernel;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Splits work over the calling thread and the common pool, so the library owns no thread. How work
 * is cut never depends on the number of threads, which keeps results reproducible.
 *
 * <p>A solver's step is many jobs of a fraction of a millisecond, and waking a sleeping core can
 * take as long, above all in a virtual machine. So a thread that waits first yields for a while,
 * which still leaves its core to the JIT compiler.
 */
public final class Parallel {
  /** Work, in multiply-adds or entries moved, below which sharing it costs more. */
  private static final long WORTH_SHARING = 60_000;

  private static final long YIELD_NANOS = 2_000_000;
  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final ThreadLocal<Integer> LIMIT = new ThreadLocal<>();
  private static final AtomicInteger SWEEPS = new AtomicInteger();

  /** Helpers that have finished a job and are watching {@link #OFFERED} for the next. */
  private static final AtomicInteger LINGERING = new AtomicInteger();

  private static final AtomicReference<@Nullable Job> OFFERED = new AtomicReference<>();

  private Parallel() {}

  /** The threads that work started from this thread may use. */
  public static int threads() {
    Integer limit = LIMIT.get();
    return limit == null ? CORES : limit;
  }

  /** Runs {@code work} with at most this many threads. */
  public static <T> T limitedTo(int threads, Supplier<T> work) {
    Integer outer = LIMIT.get();
    LIMIT.set(Math.min(threads, threads()));
    try {
      return work.get();
    } finally {
      LIMIT.set(outer);
    }
  }

  /** Runs {@code body} on 0 to {@code parts - 1}, in parallel if the total work is worth it. */
  public static void forEach(int parts, long work, IntConsumer body) {
    int helpers = parts < 2 || work < WORTH_SHARING ? 0 : Math.min(threads(), parts) - 1;
    if (helpers == 0) {
      for (int part = 0; part < parts; part++) {
        body.accept(part);
      }
      return;
    }
    Job job = new Job(parts, helpers, body);
    OFFERED.set(job);
    for (int helper = LINGERING.get(); helper < helpers; helper++) {
      ForkJoinPool.commonPool().execute(job);
    }
    job.work();
    OFFERED.compareAndSet(job, null);
    job.await();
  }

  /**
   * Like {@link #forEach}, but every other call runs backward. When one large matrix is read again
   * and again, each pass then begins with the part that the last one left in the cache.
   */
  static void sweep(int parts, long work, IntConsumer body) {
    boolean reversed = work >= WORTH_SHARING && SWEEPS.incrementAndGet() % 2 == 0;
    forEach(parts, work, part -> body.accept(reversed ? parts - 1 - part : part));
  }

  /** Takes a seat at the next job on offer; null if none comes soon. */
  @SuppressWarnings("ThreadPriorityCheck")
  private static @Nullable Job linger() {
    LINGERING.incrementAndGet();
    try {
      for (long began = System.nanoTime();
          System.nanoTime() - began < YIELD_NANOS;
          Thread.yield()) {
        Job job = OFFERED.get();
        if (job != null && job.takeSeat()) {
          return job;
        }
      }
      return null;
    } finally {
      LINGERING.decrementAndGet();
    }
  }

  /** Parts are claimed one at a time, so a helper that is late or never comes delays nobody. */
  private static final class Job implements Runnable {
    private final int parts;
    private final IntConsumer body;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger seats;
    private final CountDownLatch unfinished;
    private volatile @Nullable Throwable failure;

    Job(int parts, int helpers, IntConsumer body) {
      this.parts = parts;
      this.body = body;
      seats = new AtomicInteger(helpers);
      unfinished = new CountDownLatch(parts);
    }

    boolean takeSeat() {
      return seats.get() > 0 && seats.getAndDecrement() > 0;
    }

    /** A helper's life. */
    @Override
    public void run() {
      if (takeSeat()) {
        for (Job job = this; job != null; job = linger()) {
          job.work();
        }
      }
    }

    void work() {
      for (int part = next.getAndIncrement(); part < parts; part = next.getAndIncrement()) {
        try {
          if (failure == null) {
            body.accept(part);
          }
        } catch (RuntimeException | Error thrown) {
          failure = thrown;
        } finally {
          unfinished.countDown();
        }
      }
    }

    @SuppressWarnings("ThreadPriorityCheck")
    void await() {
      seats.set(0);
      long began = System.nanoTime();
      while (unfinished.getCount() > 0 && System.nanoTime() - began < YIELD_NANOS) {
        Thread.yield();
      }
      boolean interrupted = false;
      while (unfinished.getCount() > 0) {
        try {
          unfinished.await();
        } catch (InterruptedException e) {
          interrupted = true; // helpers still write to the caller's arrays
        }
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      if (failure instanceof RuntimeException exception) {
        throw exception;
      }
      if (failure instanceof Error error) {
        throw error;
      }
    }
  }
}
