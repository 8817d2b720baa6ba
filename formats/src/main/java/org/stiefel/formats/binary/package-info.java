/** Arrays of numbers as machines store them. */
@NullMarked
package org.stiefel.formats.binary;

import org.jspecify.annotations.NullMarked;
