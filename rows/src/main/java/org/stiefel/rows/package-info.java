/** Pairs the rows of two tables, by name or by position. Not part of the API. */
@NullMarked
package org.stiefel.rows;

import org.jspecify.annotations.NullMarked;
