/** Formats that a file's content reveals, and those that are known only to be refused. */
@NullMarked
package org.stiefel.formats.detect;

import org.jspecify.annotations.NullMarked;
