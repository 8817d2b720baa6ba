package org.stiefel.cli.process;

/** The user's requests to stop. */
@FunctionalInterface
public interface Interrupts {
  /** Makes the next request run {@code action}, on any thread, instead of ending the process. */
  void onNext(Runnable action);
}
