/** The text that Octave saves by default. */
@NullMarked
package org.stiefel.formats.octave;

import org.jspecify.annotations.NullMarked;
