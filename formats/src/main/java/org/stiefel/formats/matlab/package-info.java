/** MATLAB's MAT-files of versions 4 to 7. */
@NullMarked
package org.stiefel.formats.matlab;

import org.jspecify.annotations.NullMarked;
