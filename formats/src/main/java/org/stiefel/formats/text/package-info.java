/** Delimited and blank-separated text. */
@NullMarked
package org.stiefel.formats.text;

import org.jspecify.annotations.NullMarked;
