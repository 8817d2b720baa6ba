/** MATLAB's MAT-files of level 5. */
@NullMarked
package org.stiefel.formats.matlab;

import org.jspecify.annotations.NullMarked;
