package org.stiefel;

/** A plugin or a callback failed to load, threw, or returned nonsense. The message names it. */
public final class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Reports a plugin that misbehaved. */
  public PluginException(String message) {
    super(message);
  }

  /** Reports a plugin that threw {@code cause}. */
  public PluginException(String message, Throwable cause) {
    super(message, cause);
  }
}
