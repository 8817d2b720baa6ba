/** The process around a command: its streams, signals, logging and warm-up. */
@NullMarked
package org.stiefel.cli.process;

import org.jspecify.annotations.NullMarked;
