/**
 * Spark ML estimators: {@link OrthogonalLda}, {@link OrthogonalCca} and {@link
 * OrthogonalLeastSquares}. Executors hold the samples; the driver solves.
 */
@NullMarked
package org.stiefel.spark;

import org.jspecify.annotations.NullMarked;
