/** From a checked formula to a result: starts, runs, restarts, and the built-in strategies. */
package org.stiefel.engine.run;
