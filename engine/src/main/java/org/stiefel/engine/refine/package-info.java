/** Starts and last steps for least-squares problems. */
package org.stiefel.engine.refine;
