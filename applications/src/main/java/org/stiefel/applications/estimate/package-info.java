/** From statistics to a problem, and from its solution to a model. */
@NullMarked
package org.stiefel.applications.estimate;

import org.jspecify.annotations.NullMarked;
