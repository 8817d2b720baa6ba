/** The sets that P lives on: a Stiefel manifold under a metric, and products of those. */
package org.stiefel.engine.manifold;
