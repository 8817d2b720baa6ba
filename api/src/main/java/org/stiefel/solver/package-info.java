/**
 * What a solver can do with a run. The built-in solvers use this package and nothing else of the
 * engine.
 *
 * <p>Implement {@link org.stiefel.solver.AscentStrategy}; the engine implements the other
 * interfaces, and later releases may add methods to them. Points and directions are opaque, so one
 * solver serves any metric, any coordinates and several unknowns. All objects of a run belong to
 * the thread that the solver was called on.
 */
@NullMarked
package org.stiefel.solver;

import org.jspecify.annotations.NullMarked;
