/** The Matrix Market exchange format. */
@NullMarked
package org.stiefel.formats.market;

import org.jspecify.annotations.NullMarked;
