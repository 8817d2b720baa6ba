package org.stiefel.internal.kernel;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Splits work over the calling thread and the common pool, so the library owns no thread. How work
 * is cut never depends on the number of threads, which keeps results reproducible.
 */
public final class Parallel {
  /** Work, in multiply-adds or entries moved, below which waking a thread costs more. */
  private static final long WORTH_SHARING = 60_000;

  private static final int SPINS = 2_000;
  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final ThreadLocal<Integer> LIMIT = new ThreadLocal<>();

  private static final AtomicInteger SWEEPS = new AtomicInteger();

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
    int threads = parts < 2 || work < WORTH_SHARING ? 1 : Math.min(threads(), parts);
    if (threads == 1) {
      for (int part = 0; part < parts; part++) {
        body.accept(part);
      }
      return;
    }
    Job job = new Job(parts, body);
    for (int helper = 1; helper < threads; helper++) {
      ForkJoinPool.commonPool().execute(job);
    }
    job.run();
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

  /** Parts are claimed one at a time, so a helper that is late or never comes delays nobody. */
  private static final class Job implements Runnable {
    private final int parts;
    private final IntConsumer body;
    private final AtomicInteger next = new AtomicInteger();
    private final CountDownLatch unfinished;
    private volatile @Nullable Throwable failure;

    Job(int parts, IntConsumer body) {
      this.parts = parts;
      this.body = body;
      this.unfinished = new CountDownLatch(parts);
    }

    @Override
    public void run() {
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
      for (int spin = 0; spin < SPINS && unfinished.getCount() > 0; spin++) {
        Thread.onSpinWait();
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
