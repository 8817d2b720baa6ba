package org.stiefel;

/** The input is unusable. The message names it, the cause and, where there is one, the remedy. */
public final class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /**
   * Refuses an input.
   *
   * @param message what is wrong, written for the user
   */
  public InvalidInputException(String message) {
    super(message);
  }

  /**
   * Refuses an input because of another failure.
   *
   * @param message what is wrong, written for the user
   * @param cause the failure behind it
   */
  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
