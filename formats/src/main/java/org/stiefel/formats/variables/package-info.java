/** Files of named variables that may nest, whatever their encoding. */
@NullMarked
package org.stiefel.formats.variables;

import org.jspecify.annotations.NullMarked;
