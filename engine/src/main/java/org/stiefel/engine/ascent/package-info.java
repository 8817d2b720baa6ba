/** The engine's side of {@link org.stiefel.solver}: what a solver may do with a point. */
package org.stiefel.engine.ascent;
