/** Tables of samples, and the models fitted to them. */
@NullMarked
package org.stiefel.data;

import org.jspecify.annotations.NullMarked;
