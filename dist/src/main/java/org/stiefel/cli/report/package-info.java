/** An outcome as one self-contained HTML page. */
@NullMarked
package org.stiefel.cli.report;

import org.jspecify.annotations.NullMarked;
