/** Excel workbooks. */
@NullMarked
package org.stiefel.formats.excel;

import org.jspecify.annotations.NullMarked;
