/**
 * Tests what atoms and composers compute and declare. {@code AtomChecker} draws inputs at random
 * and {@code ProblemChecker} takes a problem's own; both hand their samples to {@code Claims}.
 */
package org.stiefel.engine.check;
