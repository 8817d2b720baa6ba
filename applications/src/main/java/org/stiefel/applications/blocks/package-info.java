/** Ascent on a product of Stiefel manifolds: each block of rows of P has orthonormal columns. */
@NullMarked
package org.stiefel.applications.blocks;

import org.jspecify.annotations.NullMarked;
