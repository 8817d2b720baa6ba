/** The entry points. */
@NullMarked
package org.stiefel.cli;

import org.jspecify.annotations.NullMarked;
