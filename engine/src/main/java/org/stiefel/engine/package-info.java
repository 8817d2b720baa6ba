/** The entry point, {@link org.stiefel.engine.Stiefel}. */
@NullMarked
package org.stiefel.engine;

import org.jspecify.annotations.NullMarked;
