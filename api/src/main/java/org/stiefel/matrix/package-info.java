/** Dense and sparse matrices, symmetric operators, and angles between subspaces. */
@NullMarked
package org.stiefel.matrix;

import org.jspecify.annotations.NullMarked;
