/**
 * The named problems of Ren-Cang Li's "A Theory of the NEPv Approach for Optimization on the
 * Stiefel Manifold", and estimators that fit them to data.
 *
 * <p>Matrices may be dense, sparse or operators, and are passed on as they are: the optimizer
 * checks them. Messages call each by its letter in the formula, unless you have named it.
 */
@NullMarked
package org.stiefel.applications;

import org.jspecify.annotations.NullMarked;
