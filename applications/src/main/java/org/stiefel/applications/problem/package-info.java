/** The named problems that the estimators pose too, and the names of their operands. */
@NullMarked
package org.stiefel.applications.problem;

import org.jspecify.annotations.NullMarked;
