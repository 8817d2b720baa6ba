/** From a checked formula to a result: starts, runs, restarts and the conclusion. */
package org.stiefel.engine.run;
