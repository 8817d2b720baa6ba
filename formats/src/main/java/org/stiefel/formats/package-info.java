/** Reads and writes matrices, tables and fitted models. */
@NullMarked
package org.stiefel.formats;

import org.jspecify.annotations.NullMarked;
