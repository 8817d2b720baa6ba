/** A result as text, JSON and CSV. */
@NullMarked
package org.stiefel.cli.output;

import org.jspecify.annotations.NullMarked;
