/** Opening and replacing files, limits on their sizes, and the wording of failures. */
@NullMarked
package org.stiefel.formats.io;

import org.jspecify.annotations.NullMarked;
