/**
 * The built-in solvers. They are written against {@link org.stiefel.solver} alone, as a plugin
 * would be.
 */
package org.stiefel.engine.solvers;
