package org.stiefel.cli.command;

/** How a command ended. */
enum ExitStatus {
  SUCCESS(0),
  /** The command ran, but a solve did not converge or an atom failed its check. */
  FELL_SHORT(1),
  /** The usage, an input or a plugin was bad, or an output could not be written. */
  REFUSED(2),
  /** EX_SOFTWARE of sysexits.h. */
  BUG(70),
  /** Stopped before there was a point to write; a shell reports Ctrl-C with the same number. */
  INTERRUPTED(130);

  private final int code;

  ExitStatus(int code) {
    this.code = code;
  }

  int code() {
    return code;
  }
}
