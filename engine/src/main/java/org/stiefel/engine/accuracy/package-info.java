/** Decides whether a point is as accurate as the tolerance asks, or as rounding allows. */
package org.stiefel.engine.accuracy;
