/** The commands and their options. */
@NullMarked
package org.stiefel.cli.command;

import org.jspecify.annotations.NullMarked;
