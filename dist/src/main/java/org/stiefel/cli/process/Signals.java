package org.stiefel.cli.process;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ctrl-C and {@code kill}. A shutdown hook could catch the first, but would leave no way to insist
 * with a second. {@code sun.misc.Signal} is supported for this use (JEP 260), and is reached by
 * reflection only because javac's warning about it cannot be suppressed.
 */
final class Signals implements Interrupts {
  private static final int INTERRUPTED_STATUS = 130;

  @Override
  public void onNext(Runnable action) {
    Logger log = LoggerFactory.getLogger(Signals.class);
    AtomicBoolean caught = new AtomicBoolean();
    Runnable once =
        () -> {
          if (caught.getAndSet(true)) {
            System.exit(INTERRUPTED_STATUS);
          }
          action.run();
        };
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(once);
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler, MethodHandles.dropArguments(run, 0, signal));
      Method handle = signal.getMethod("handle", signal, handler);
      for (String name : List.of("INT", "TERM")) {
        handle.invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
      log.debug("the next signal stops the solver");
    } catch (ReflectiveOperationException e) {
      log.debug("a signal will end the process at once", e);
    }
  }
}
