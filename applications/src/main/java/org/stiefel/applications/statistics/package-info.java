/**
 * From tables to the statistics that estimators need. Tall data, wide data and covariances known
 * only by their products all end as a {@link org.stiefel.applications.statistics.Side}.
 */
@NullMarked
package org.stiefel.applications.statistics;

import org.jspecify.annotations.NullMarked;
