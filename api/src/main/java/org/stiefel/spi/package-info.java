/** The services that a plugin provides: atoms, composers, solvers, applications and formats. */
@NullMarked
package org.stiefel.spi;

import org.jspecify.annotations.NullMarked;
