/** Derives, from what atoms and composers declare, which theorem covers an objective. */
package org.stiefel.engine.analysis;
