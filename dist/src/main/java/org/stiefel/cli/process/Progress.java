package org.stiefel.cli.process;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.Iteration;

/**
 * One line on a terminal that says what long work is doing, and is erased when the work ends. Short
 * work shows nothing, nor does any work in a pipe.
 */
public final class Progress implements AutoCloseable {
  private static final Duration QUIET_START = Duration.ofMillis(500);
  private static final Duration REFRESH = Duration.ofMillis(125);
  private static final String ERASE_LINE = "\r\033[K";

  /** A line that wrapped could not be erased, so the terminal is told to cut it instead. */
  private static final String UNWRAPPED = "\033[?7l%s\033[?7h";

  private final PrintWriter terminal;
  private final long began = System.nanoTime();
  private final @Nullable ScheduledExecutorService painter;
  private volatile Supplier<String> activity = () -> "reading";
  private volatile boolean stopping;
  private boolean painted;
  private boolean closed;

  /** Starts the clock. */
  @SuppressWarnings("FutureReturnValueIgnored") // close() ends the task
  public Progress(Host host) {
    terminal = host.err();
    painter = host.interactive() ? Executors.newSingleThreadScheduledExecutor() : null;
    if (painter != null) {
      painter.scheduleWithFixedDelay(
          this::paint, QUIET_START.toMillis(), REFRESH.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  /** Whether anybody can see the line. */
  public boolean isVisible() {
    return painter != null;
  }

  /** Shows what is being done. */
  public void show(String doing) {
    activity = () -> doing;
  }

  /** Shows a step of a solver. It is cheap: only the steps that get painted are formatted. */
  public void show(Iteration step) {
    activity =
        () ->
            String.format(
                Locale.ROOT,
                "step %d  objective %.10g  residual %.1e  %s",
                step.index(),
                step.objective(),
                step.residual(),
                step.solver());
  }

  /** Shows from now on that the user has asked to stop. */
  public void showStopping() {
    stopping = true;
  }

  private synchronized void paint() {
    if (!closed) {
      long seconds = Duration.ofNanos(System.nanoTime() - began).toSeconds();
      String doing = stopping ? "stopping; Ctrl-C again gives up the result" : activity.get();
      terminal.printf(ERASE_LINE + UNWRAPPED, seconds + " s  " + doing);
      terminal.flush();
      painted = true;
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (painter != null) {
      painter.shutdownNow();
    }
    if (painted) {
      terminal.print(ERASE_LINE);
      terminal.flush();
      painted = false;
    }
  }
}
