/** From the cells or numbers of a file to a table of samples. */
@NullMarked
package org.stiefel.formats.table;

import org.jspecify.annotations.NullMarked;
