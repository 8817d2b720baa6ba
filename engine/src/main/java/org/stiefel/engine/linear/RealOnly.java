package org.stiefel.engine.linear;

/** A solver has asked for real matrices in a complex problem. Whoever called it knows its name. */
public final class RealOnly extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public RealOnly() {
    super("the problem is complex");
  }
}
