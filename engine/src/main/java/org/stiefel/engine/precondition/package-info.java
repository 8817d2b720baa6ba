/** Preconditioners chosen from a problem's structure, and their restriction to tangent spaces. */
package org.stiefel.engine.precondition;
