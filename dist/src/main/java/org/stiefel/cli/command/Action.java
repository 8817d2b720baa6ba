package org.stiefel.cli.command;

/** A command whose arguments have been parsed. */
interface Action {
  /** Does the work. Bad input is thrown as an {@link org.stiefel.InvalidInputException}. */
  ExitStatus run(Context context);
}
